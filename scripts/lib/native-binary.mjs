/**
 * Reads from its header which platform an ELF, Mach-O or PE file is for.
 * @param {Buffer} bytes
 * @returns {string | undefined} A name such as `linux-x64`.
 */
export function platformOf(bytes) {
  if (bytes.length < 64) return undefined;
  if (bytes.toString('latin1', 0, 4) === '\x7fELF') {
    const architecture = { 0x3e: 'x64', 0xb7: 'arm64' }[bytes.readUInt16LE(18)];
    // A file that is linked with glibc names it as libc.so.6. Alpine has musl instead.
    const isMusl = !bytes.includes('libc.so.6') && (bytes.includes('libc.musl-') || bytes.includes('\0libc.so\0'));
    return architecture && `${isMusl ? 'alpine' : 'linux'}-${architecture}`;
  }
  if (bytes.readUInt32LE(0) === 0xfeedfacf) return { 0x01000007: 'darwin-x64', 0x0100000c: 'darwin-arm64' }[bytes.readUInt32LE(4)];
  if (bytes.toString('latin1', 0, 2) === 'MZ')
    return { 0x8664: 'win32-x64', 0xaa64: 'win32-arm64' }[bytes.readUInt16LE(bytes.readUInt32LE(60) + 4)];
  return undefined;
}

/**
 * Whether a Mach-O file has a code signature, without which an Apple silicon Mac will not start it.
 * @param {Buffer} bytes
 */
export function isSigned(bytes) {
  const codeSignature = 0x1d;
  for (let left = bytes.readUInt32LE(16), command = 32; left > 0; left--, command += bytes.readUInt32LE(command + 4)) {
    if (bytes.readUInt32LE(command) === codeSignature) return true;
  }
  return false;
}

/**
 * The newest version of glibc that an ELF file needs, from the names of its symbol versions.
 * @param {Buffer} bytes
 * @returns {number} The minor version, such as 28 for glibc 2.28, or 0 if it needs none.
 */
export function glibcNeededBy(bytes) {
  return Math.max(0, ...[...bytes.toString('latin1').matchAll(/\bGLIBC_2\.(\d+)/g)].map((match) => Number(match[1])));
}
