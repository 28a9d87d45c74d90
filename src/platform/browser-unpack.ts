/** The build gzips bytes before it writes them as base64, since a server's gzip does badly on plain base64. */
export async function unpack(text: string): Promise<Uint8Array<ArrayBuffer>> {
  const characters = atob(text);
  const packed = new Uint8Array(characters.length);
  for (let at = 0; at < packed.length; at++) packed[at] = characters.charCodeAt(at);
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Uint8Array(await new Response(unpacked).arrayBuffer());
}
