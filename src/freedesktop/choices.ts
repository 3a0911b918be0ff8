/** The values that command-line options choose from, apart from the code behind them so that it can load lazily. */

export const CACHE_SIZES = [128, 256, 512, 1024] as const;
export type CacheSize = (typeof CACHE_SIZES)[number];

export const FILE_MANAGERS = ["nautilus", "nemo", "caja", "thunar", "pcmanfm", "dolphin"] as const;
export type FileManager = (typeof FILE_MANAGERS)[number];
