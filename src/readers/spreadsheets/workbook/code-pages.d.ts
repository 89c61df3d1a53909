declare module "xlsx/dist/cpexcel.full.mjs";
