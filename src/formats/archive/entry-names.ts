// What the name of a file in an archive or a folder says of it.
import { startsAsText } from '../formats.ts'

/** Folders, hidden files, and what macOS, Windows and Office leave behind. */
export const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^./]|~\$|thumbs\.db$|desktop\.ini$)/i
export const TABLE_NAME =
  /\.([ct]sv|tab|data?|xls[xm]|parquet|pq|arrows?|feather|ipc|jsonl?|ndjson|arff|np[yz])(\.gz)?$/i

const TEXT_NAME = /\.(te?xt|md|markdown|rst|eml|tex|srt|log)$/i
const OTHER_KIND = /\.[a-z][a-z\d]{0,6}$/i
const NOTICE = /(^|\/)(readme|licen[cs]e|copying)(\.[a-z]+)*$/i

/** Collections of mail and news have no endings, or numbers and hashes for endings. */
export function mayBeDocument(name: string): boolean {
  return TEXT_NAME.test(name) || !OTHER_KIND.test(name)
}

/** A file that speaks of the collection, and is no part of it. */
export function isNotice(name: string): boolean {
  return NOTICE.test(name)
}

/** A file that is named as text may be padded with zero bytes. */
export function isBinary(name: string, head: Uint8Array): boolean {
  return !TEXT_NAME.test(name) && !startsAsText(head)
}
