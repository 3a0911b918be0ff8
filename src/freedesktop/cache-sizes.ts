export const CACHE_SIZES = [128, 256, 512, 1024] as const;
export type CacheSize = (typeof CACHE_SIZES)[number];

const FOLDER_NAMES: Readonly<Record<CacheSize, string>> = {
  128: "normal",
  256: "large",
  512: "x-large",
  1024: "xx-large",
};

export function sizeFolder(root: string, size: CacheSize): string {
  return `${root}/${FOLDER_NAMES[size]}`;
}
