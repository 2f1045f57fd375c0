/** The nth number in a run of hex numbers that all have so many digits. */
export const numberAt = (hex: string, digits: number, n: number): number =>
  Number.parseInt(hex.slice(digits * n, digits * n + digits), 16);
