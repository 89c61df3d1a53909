export interface Random {
  /** From 0 up to, but not including, 1. */
  fraction(): number;
  pick<Item>(items: Item[]): Item;
}

/** Park and Miller's generator: every run measures the same data. */
export function seeded(seed: number): Random {
  const MODULUS = 2 ** 31 - 1;
  let state = seed;
  const fraction = (): number => {
    state = (state * 48_271) % MODULUS;
    return state / MODULUS;
  };
  return { fraction, pick: <Item>(items: Item[]) => items[Math.floor(fraction() * items.length)] as Item };
}
