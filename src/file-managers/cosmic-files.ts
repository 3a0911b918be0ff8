import type { Blocker, FileManager } from "./profile.ts";

const REMOTE_TYPES = [
  "nfs4?|cifs|smb2?|smbfs|ncpfs|afs|coda|davfs2?|shfs|ceph|glusterfs|lustre|gfs2?|ocfs2",
  "fuse\\.(gvfsd-fuse|sshfs|rclone|davfs2|ceph|glusterfs|s3fs|goofys|gcsfuse|afp|afpfs)",
];
const NO_REMOTE_SETTING: Blocker = { text: "COSMIC Files shows no thumbnails there" };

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
  onlyCacheSize: 512,
  failureFolder: "cosmic-files-",
  // Rust's url crate leaves three characters as they are that GLib escapes.
  cacheUris: ({ resolved }) => [resolved.replace(/%(3B|7C|5E)/g, decodeURIComponent)],
  settings: () => ({
    off: [],
    sizeLimit: null,
    remoteMounts: new RegExp(`^(${REMOTE_TYPES.join("|")})$`),
    remote: NO_REMOTE_SETTING,
  }),
  missingRequirement: () => null,
};
