/** Layout files are read by both TypeScript and AssemblyScript, so they hold nothing but integer constants. */

/** Below this lies a kernel's own static data. TypeScript lays out everything above. */
export const FIRST_FREE_ADDRESS = 65536;
