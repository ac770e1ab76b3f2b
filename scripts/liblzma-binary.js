/** What codecs/libraries/liblzma.ts takes for granted about the package's binary. Any difference fails the build. */

const MEMORY_SECTION = 5;
/** 4,096 pages, or 256 MiB, in LEB128. */
const CEILING = [0x80, 0x20];

const changed = (what) => new Error(`The node-liblzma binary has changed: ${what}`);

function* sectionsOf(wasm) {
  for (let offset = 8; offset < wasm.length;) {
    const id = wasm[offset++];
    let size = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7)
      size += ((byte = wasm[offset++]) & 0x7f) << shift;
    yield { id, start: offset, end: (offset += size) };
  }
}

/** Where the two bytes lie that the loader overwrites. They end the section, which must declare one memory with a ceiling. */
export function findMemoryCeiling(wasm) {
  const { start, end } = [...sectionsOf(wasm)].find(({ id }) => id === MEMORY_SECTION) ?? {};
  const hasOneCeiling = wasm[start] === 1 && wasm[start + 1] === 1 && wasm[end - 3] < 0x80;
  if (hasOneCeiling && CEILING.every((byte, index) => wasm[end - 2 + index] === byte)) return end - 2;
  throw changed('it does not declare one memory of at most 256 MiB');
}

/** `exportNames` maps the names that we use to the binary's. */
export function checkInterface(wasm, exportNames) {
  const module = new WebAssembly.Module(wasm);
  const imports = WebAssembly.Module.imports(module);
  if (imports.length !== 1 || imports[0].kind !== 'function') {
    throw changed('it must import nothing but the function that grows its heap');
  }
  const kinds = new Map(WebAssembly.Module.exports(module).map(({ name, kind }) => [name, kind]));
  for (const [name, short] of Object.entries(exportNames)) {
    if (kinds.get(short) !== (name === 'memory' ? 'memory' : 'function'))
      throw changed(`it does not export ${name}`);
  }
}
