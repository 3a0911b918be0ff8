import type { FileManager } from "./profile.ts";

/** From its source; it has not been run. */
export const cosmicFiles: FileManager = {
  id: "cosmic-files",
  name: "COSMIC Files",
  launchers: ["com.system76.CosmicFiles"],
  desktops: ["cosmic"],
  restart: null,
  isSandboxed: () => false,
  picks: "by-rank-if-runnable",
  runsScript: false,
  showsAnyCachedThumbnail: true,
  failureFolder: "cosmic-files-",
  // Rust's url crate leaves three characters as they are that GLib escapes.
  cacheUris: ({ resolved }) => [resolved.replace(/%(3B|7C|5E)/g, decodeURIComponent)],
  settings: () => ({ off: [], sizeLimit: null, remoteMounts: /^$/, remote: null }),
  missingRequirement: () => null,
};
