// A sample as text: gzipped, as base64.
import { fromBase64, toBase64 } from '../../core/base64.ts'

export async function packBlob(blob: Blob): Promise<string> {
  const packed = new Response(blob.stream().pipeThrough(new CompressionStream('gzip')))
  return toBase64(new Uint8Array(await packed.arrayBuffer()))
}

export function unpackBlob(base64: string): Promise<Blob> {
  return new Response(
    new Blob([fromBase64(base64)]).stream().pipeThrough(new DecompressionStream('gzip')),
  ).blob()
}
