export interface FileReference {
  readonly name: string
  /** Lower-case hexadecimal, or empty to go by the name alone. */
  readonly sha256: string
}

/** Where a notebook's data comes from: a folder for the command line, dropped files for the app. */
export interface Host {
  /** A file of public/samples. */
  sample(fileName: string): Promise<Blob>
  /** Undefined if there is no such file. */
  file(reference: FileReference): Promise<Blob | undefined>
}

export async function sha256Of(blob: Blob): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', await blob.arrayBuffer())
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('')
}
