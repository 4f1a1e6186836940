import type { FileReference } from '../core/file-references.ts'

/** Where a notebook's data comes from: a folder for the command line, dropped files for the app. */
export interface Host {
  /** A file of public/samples. */
  sample(fileName: string): Promise<Blob>
  /** Undefined if there is no such file. */
  file(reference: FileReference): Promise<Blob | undefined>
}

export async function sha256Of(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer())
  // Pages served over plain HTTP have no `crypto.subtle`.
  const digest = crypto.subtle
    ? new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))
    : (await import('@noble/hashes/sha2.js')).sha256(bytes)
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')
}
