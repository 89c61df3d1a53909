/** Most of a test's databases are closed before V8's optimising of PGlite's code pays off, so it is told to wait longer. */
export const NODE_FLAGS = ["--wasm-tiering-budget=30000000"];
