import { CoppiceError } from '../core/errors.ts'
import type { Zip } from './archive/zip.ts'
import { viewOf } from './read-job.ts'
import type { FormatReader, ReadJob } from './read-job.ts'

export interface Format {
  readonly id: string
  /** Tested on the start of the file, one character to a byte. */
  readonly signature: RegExp
  /** A reader is fetched when first needed. */
  readonly load: () => Promise<FormatReader>
}

/** A file that is known and not read: its signature, what it is, and what to do instead. */
type Refusal = readonly [signature: RegExp, title: string, advice: string]

const HEAD_BYTES = 2 ** 14
const SAVE_AS_CSV = 'Save the table as CSV.'
const SAVE_AS_XLSX = 'Save it as an Excel workbook (xlsx) or as CSV.'
const UNPACK = 'Unpack it first, or pack the table with zip or gzip.'

/* oxlint-disable no-control-regex -- signatures are binary */
/** The first match wins. */
const formats: readonly Format[] = [
  {
    id: 'parquet',
    signature: /^PAR1[\0-\x08\x15]/,
    load: async () => (await import('./parquet/read-parquet.ts')).readParquet,
  },
  {
    id: 'arrow',
    signature: /^(ARROW1\0|\xff{4}...\0)/s,
    load: async () => (await import('./arrow/read-arrow.ts')).readArrow,
  },
  { id: 'npy', signature: /^\x93NUMPY/, load: async () => (await import('./npy/read-npy.ts')).readNpy },
  {
    id: 'arff',
    signature: /^(\s|%[^\r\n]*[\r\n])*@relation\s/i,
    load: async () => (await import('./arff/read-arff.ts')).readArff,
  },
  {
    id: 'json',
    signature:
      /^(\s|(\/\/|```)[^\r\n]*[\r\n])*("\[?\{\\"|\{\s*("([^"\\\n]|\\.)*"\s*:|\})|\[\s*([[{"]|\]\s*$|(-?\d[\d.e+-]*|null|true|false|NaN)\s*(,|\]\s*($|\n\s*\[))))/,
    load: async () => (await import('./json/read-json.ts')).readJson,
  },
  {
    id: 'delimited',
    signature: /^/,
    load: async () => (await import('./delimited/read-delimited.ts')).readDelimited,
  },
]

const OFFICE_97 = /^\xd0\xcf\x11\xe0/
const MARKUP = /^\s*<(!doctype|html|table[\s>]|\?xml)/i

const refusals: readonly Refusal[] = [
  [OFFICE_97, 'an old Excel or Office file (xls)', SAVE_AS_XLSX],
  [/^FEA1.{0,8}\0/s, 'a Feather file of version 1', 'Write it again as Feather version 2 or as Parquet.'],
  [/^PARE.{0,8}[\0-\x08]/s, 'an encrypted Parquet file', 'Write it again without encryption.'],
  [/^\x80[\x02-\x05][\x95c}\](]/, 'a Python pickle', 'Write the table with to_parquet or to_csv.'],
  [/^\x89HDF\r\n/, 'an HDF5 file', SAVE_AS_CSV],
  [/^SQLite format 3\0/, 'an SQLite database', SAVE_AS_CSV],
  [/^%PDF-\d/, 'a PDF document', SAVE_AS_CSV],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'an image', SAVE_AS_CSV],
  [/^.{256}\0ustar/s, 'a tar archive', UNPACK],
  [
    /^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a)/,
    'a bzip2, xz, Zstandard, 7z or RAR archive',
    UNPACK,
  ],
  [/^(\x1f\x8b|PK\x03\x04)/, 'an archive inside other archives', UNPACK],
  [MARKUP, 'a web page or XML', SAVE_AS_CSV],
]
/* oxlint-enable no-control-regex */

/** Documents that are zip archives, known by the name of an entry. */
const zippedRefusals: readonly Refusal[] = [
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (xlsb)', SAVE_AS_XLSX],
  [/^META-INF\/manifest\.xml$/, 'an OpenDocument file (ods)', SAVE_AS_XLSX],
  [
    /(^|\/)(Index\/Document\.iwa|Index\.zip)$/,
    'an Apple Numbers file',
    'In Numbers, choose File, Export To, and Excel or CSV.',
  ],
  [/^(word\/document|ppt\/presentation)\.xml$/, 'a Word or PowerPoint document', SAVE_AS_CSV],
]

function refuse([, title, advice]: Refusal, job: ReadJob): never {
  throw new CoppiceError('unsupported', `${job.subject} is ${title}, which Coppice does not read. ${advice}`)
}

/** An encrypted xlsx is wrapped in the old Office container, whose directory then names the encryption. */
function isEncryptedWorkbook(bytes: Uint8Array): boolean {
  if (bytes.length < 512) return false
  const view = viewOf(bytes)
  const directory = (view.getUint32(0x30, true) + 1) * 2 ** view.getUint16(0x1e, true)
  const names = new TextDecoder('utf-16le').decode(bytes.subarray(directory, directory + HEAD_BYTES))
  return /Encrypt(edPackage|ionInfo)|DataSpaces/.test(names)
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b
}

export function isZip(bytes: Uint8Array): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(String.fromCharCode(...bytes.subarray(0, 4)))
}

export function refuseOtherDocuments({ entries }: Zip, job: ReadJob): void {
  const refusal = zippedRefusals.find(([signature]) => entries.some(({ name }) => signature.test(name)))
  if (refusal) refuse(refusal, job)
}

function headOf(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES)).replace(/^(\xef\xbb\xbf)+/, '')
  // oxlint-disable-next-line no-control-regex -- UTF-16 is known by its mark, or by its zero bytes
  const isUtf16 = /^(\xff\xfe|\xfe\xff|([\t-~]\0){2}|(\0[\t-~]){2})/.test(start)
  return isUtf16 ? start.replace(/^[\xfe\xff]{2}/, '').replaceAll('\0', '') : start
}

/** Whether a file's first lines are worth showing as they are written. */
export function startsAsText(bytes: Uint8Array): boolean {
  const head = headOf(bytes)
  return MARKUP.test(head) || !(head.includes('\0') || refusals.some(([signature]) => signature.test(head)))
}

/** Throws for a kind of file that is not read. */
export function recogniseFormat(bytes: Uint8Array, job: ReadJob): Format {
  const head = headOf(bytes)
  if (OFFICE_97.test(head) && isEncryptedWorkbook(bytes)) {
    refuse(
      [OFFICE_97, 'a workbook protected by a password', 'Open it in Excel and save a copy without one.'],
      job,
    )
  }
  const refusal = refusals.find(([signature]) => signature.test(head))
  if (refusal) refuse(refusal, job)
  return formats.find(({ signature }) => signature.test(head))!
}
