/** What `PNG.sync.write` is, without the decoder and the streams that the package's entry loads as well. */
declare module "pngjs/lib/packer-sync.js" {
  import type { PackerOptions } from "pngjs";

  export default function pack(image: { width: number; height: number; data: Buffer }, options: PackerOptions): Buffer;
}
