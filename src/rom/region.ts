/** The DSi header's region flags, from bit 0 up. */
const FLAG_NAMES = ["Japan", "USA", "Europe", "Australia", "China", "Korea"];
const [JAPAN, USA, EUROPE, AUSTRALIA, CHINA, KOREA, EVERYWHERE] = [1, 2, 4, 8, 16, 32, 63];

/**
 * By the game code's last letter: the region, and the flags that must include it. From GBATEK, "DS Cartridge Header",
 * except A, G, L and W to Z, which follow No-Intro's list of releases.
 */
const LETTERS: Readonly<Record<string, readonly [name: string, flags: number]>> = {
  A: ["World", EVERYWHERE],
  C: ["China", CHINA],
  D: ["Germany", EUROPE],
  E: ["USA", USA],
  F: ["France", EUROPE],
  G: ["Greece", EUROPE],
  H: ["Netherlands", EUROPE],
  I: ["Italy", EUROPE],
  J: ["Japan", JAPAN],
  K: ["Korea", KOREA],
  L: ["Canada", USA],
  M: ["Sweden", EUROPE],
  N: ["Norway", EUROPE],
  O: ["International", EVERYWHERE],
  P: ["Europe", EUROPE],
  Q: ["Denmark", EUROPE],
  R: ["Russia", EUROPE],
  S: ["Spain", EUROPE],
  T: ["USA and Australia", USA | AUSTRALIA],
  U: ["Australia", AUSTRALIA],
  V: ["Europe and Australia", EUROPE | AUSTRALIA],
  W: ["Europe or North America", EUROPE | USA],
  X: ["Europe or North America", EUROPE | USA],
  Y: ["Europe or North America", EUROPE | USA],
  Z: ["Europe or North America", EUROPE | USA],
};

/** What tools and flash cards put where a game has its code. */
const PLACEHOLDERS = ["####", "PASS", "NTRJ"];

/** Homebrew invents game codes, so the flags, which the console obeys, outrank the letter. A DS ROM has none. */
export function regionOf(gameCode: string | null, flags: number): string | null {
  const allowed = flags & EVERYWHERE;
  if (allowed === EVERYWHERE) return "Region free";
  const letter = gameCode === null || PLACEHOLDERS.includes(gameCode) ? undefined : LETTERS[gameCode.charAt(3)];
  if (letter && (allowed === 0 || (letter[1] & allowed) === letter[1])) return letter[0];
  return FLAG_NAMES.filter((_, bit) => allowed & (1 << bit)).join(" and ") || null;
}
