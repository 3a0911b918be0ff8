/** The part of gifenc that we use; it ships no types. */
declare module "gifenc/dist/gifenc.js" {
  interface FrameOptions {
    palette: number[][];
    colorDepth: number;
    transparent: boolean;
    dispose: number;
    /** In milliseconds. */
    delay: number;
    /** 0 loops, -1 plays once. */
    repeat: number;
  }

  export function GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    bytes(): Uint8Array;
  };
}
