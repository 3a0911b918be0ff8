import type { LOADERS } from "./larger-commands.ts";

type Loaders = typeof LOADERS;

/** One of the larger commands, with the Node modules that only it needs. */
export async function load<Name extends keyof Loaders>(name: Name): Promise<Awaited<ReturnType<Loaders[Name]>>> {
  const { LOADERS } = await import("./larger-commands.ts");
  return (await LOADERS[name]()) as Awaited<ReturnType<Loaders[Name]>>;
}
