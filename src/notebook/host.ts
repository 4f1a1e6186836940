import type { FileReference } from '../core/file-references.ts'

/** Where a notebook's data comes from: a folder for the command line, dropped files for the app. */
export interface Host {
  /** A file of public/samples. */
  sample(fileName: string): Promise<Blob>
  /** Undefined if there is no such file. */
  file(reference: FileReference): Promise<Blob | undefined>
}
