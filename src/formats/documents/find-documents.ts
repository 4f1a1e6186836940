// Whether an archive is a collection of documents, or holds a table. Tables are often called .txt too.
import { formatCount } from '../../core/words.ts'
import { CLUTTER, isBinary, isNotice, mayBeDocument, TABLE_NAME } from '../archive/entry-names.ts'
import type { Zip, ZipEntry } from '../archive/zip.ts'
import type { ReadJob } from '../read-job.ts'

const JUDGED_FILES = 5
const JUDGED_BYTES = 2 ** 14
const JUDGED_LINES = 20
const SEPARATORS = [/,(?! |$)/g, /;(?! |$)/g, /\t/g, /\|/g]
const PROSE_MARKS = [/,/g, /;/g, /\S +/g]
/** Beside a table, fewer text files than this are its notes. */
const FEWEST_TO_OFFER = 10

function looksLikeTable(name: string, head: Uint8Array): boolean {
  if (isBinary(name, head)) return true
  const text = new TextDecoder().decode(head)
  const count = (pattern: RegExp, within = text) => within.match(pattern)?.length ?? 0
  if (count(/\d/g) > count(/[\p{L}\ufffd]/gu) || /^\s*(\{\s*"|\[\s*[[{]|@relation\s)/i.test(text)) return true
  const whole = head.length < JUDGED_BYTES ? text : text.slice(0, text.lastIndexOf('\n'))
  const lines = whole
    .replaceAll(/"[^"]*"/g, '')
    .trim()
    .split(/[\r\n]+/, JUDGED_LINES)
  const isRegular = (mark: RegExp) =>
    lines.every((line) => count(mark, line) === (count(mark, lines[0]) || 1))
  // Lines of prose may have as many commas or spaces as each other by chance, but seldom three in a row.
  return (lines.length > 1 && SEPARATORS.some(isRegular)) || (lines.length > 2 && PROSE_MARKS.some(isRegular))
}

async function holdTables(zip: Zip, files: readonly ZipEntry[]): Promise<boolean> {
  const largest = files.toSorted((a, b) => b.size - a.size).slice(0, JUDGED_FILES)
  const verdicts: boolean[] = []
  for (const entry of largest) {
    verdicts.push(looksLikeTable(entry.name, (await zip.unpack(entry)).subarray(0, JUDGED_BYTES)))
    // Among a few files, one table outweighs its notes.
    if (verdicts[0] && files.length < FEWEST_TO_OFFER) return true
  }
  return verdicts.filter(Boolean).length * 2 > verdicts.length
}

export interface Collection {
  readonly documents: readonly ZipEntry[]
  /** The names of the files of other kinds. */
  readonly others: readonly string[]
}

/** Nothing, if one of the files is to be read as a table. */
export async function findDocuments(zip: Zip, job: ReadJob): Promise<Collection | undefined> {
  const { archive, entry } = job.options
  if (archive === 'table' || (archive === undefined && entry !== undefined)) return undefined
  const files = zip.entries.filter(({ name }) => !CLUTTER.test(name) && !isNotice(name))
  const documents = files.filter(({ name }) => mayBeDocument(name))
  const others = files.map(({ name }) => name).filter((name) => !mayBeDocument(name))
  if (archive === 'documents') return { documents, others }
  const hasTable = others.some((name) => TABLE_NAME.test(name))
  if (documents.length < (hasTable ? FEWEST_TO_OFFER : 2)) return undefined
  if (!hasTable && !(await holdTables(zip, documents))) return { documents, others }
  const doubt = hasTable ? 'as well as a table' : 'that look like tables'
  job.warn('also-documents', `${job.subject} holds ${formatCount(documents.length)} text files ${doubt}.`, {
    label: 'Read each as a document',
    params: { archive: 'documents' },
  })
  return undefined
}
