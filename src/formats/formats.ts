import { readDelimited } from './delimited/read-delimited.ts'
import type { FormatReader } from './read-job.ts'

export interface Format {
  readonly id: string
  /** Completes "The file is …". */
  readonly title: string
  /** Tested on the start of the file, one character to a byte. */
  readonly signature: RegExp
  /** `() => import(…)`, so that a reader is fetched when first needed. A format without one is refused. */
  readonly load?: () => Promise<FormatReader>
}

const HEAD_BYTES = 2 ** 14

/* oxlint-disable no-control-regex -- signatures are binary */
/** The first match wins. */
const formats: readonly Format[] = [
  {
    id: 'xlsx',
    title: 'an Excel workbook (xlsx)',
    signature: /^PK\x03\x04.*xl\/(workbook|worksheets|_rels)/s,
  },
  { id: 'ods', title: 'an OpenDocument spreadsheet', signature: /^PK\x03\x04.*opendocument\.spreadsheet/s },
  { id: 'zip', title: 'a zip archive', signature: /^PK(\x03\x04|\x05\x06)/ },
  { id: 'xls', title: 'an old or encrypted Office file (xls)', signature: /^\xd0\xcf\x11\xe0/ },
  { id: 'parquet', title: 'a Parquet file', signature: /^PAR1[\0-\x08\x15]/ },
  { id: 'arrow', title: 'an Arrow file', signature: /^(ARROW1\0|FEA1.{0,8}\0|\xff{4}..\0\0)/s },
  { id: 'npy', title: 'a NumPy array (npy)', signature: /^\x93NUMPY/ },
  { id: 'sqlite', title: 'an SQLite database', signature: /^SQLite format 3\0/ },
  { id: 'pdf', title: 'a PDF document', signature: /^%PDF-\d/ },
  { id: 'image', title: 'an image', signature: /^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/ },
  { id: 'tar', title: 'a tar archive', signature: /^.{256}\0ustar/s },
  {
    id: 'archive',
    title: 'a bzip2, xz, Zstandard or 7z archive',
    signature: /^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf)/,
  },
  { id: 'arff', title: 'an ARFF file', signature: /^(\s|%[^\n]*\n)*@relation\s/i },
  { id: 'markup', title: 'a web page or XML', signature: /^\s*<(!doctype|html|table[\s>]|\?xml)/i },
  {
    id: 'json',
    title: 'JSON',
    signature: /^\s*(\{\s*("[^"\n]*"\s*:|\})|\[\s*([[{"]|\]\s*$|-?\d[\d.e+-]*\s*(,|\]\s*$)))/,
  },
]
/* oxlint-enable no-control-regex */

const delimited: Format = {
  id: 'delimited',
  title: 'delimited text',
  signature: /^/,
  load: async () => readDelimited,
}

export function recogniseFormat(bytes: Uint8Array): Format {
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES))
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/^(\xff\xfe|\xfe\xff)(.*)/s, (_, __, utf16: string) => utf16.replaceAll('\0', ''))
  return formats.find(({ signature }) => signature.test(head)) ?? delimited
}
