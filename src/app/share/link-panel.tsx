import { filesOf } from '../../core/file-references.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { useNotebook } from '../editor/context.ts'
import { titleOf } from '../editor/wiring.ts'
import type { Graph } from '../editor/wiring.ts'
import { CopyField } from './copy-field.tsx'

// Where chat and mail programs begin to cut links, and where browsers begin to refuse them.
const LONG = 4000
const TOO_LONG = 1_000_000

function contentsOf(graph: Graph, hasData: boolean): string[] {
  const { cells } = graph.notebook
  const titles = (...ops: string[]) =>
    listWords(cells.filter(({ op }) => ops.includes(op)).map(({ id }) => quote(titleOf(graph, id))))
  const files = listWords(filesOf(graph.notebook).map(({ name }) => quote(name)))
  return [
    `${plural(cells.length, 'step')} with their settings, views and notes, and any column names and values that these mention.`,
    titles('Sample') && `The name of the sample ${titles('Sample')}, which every Coppice has.`,
    titles('Inline', 'Draw') && `All that was typed or drawn in ${titles('Inline', 'Draw')}.`,
    titles('Url') && `The address in ${titles('Url')}. The reader is asked before it is loaded.`,
    files &&
      (hasData
        ? `All the data in ${files}.`
        : `The name and fingerprint of ${files}, and none of the data. The reader is asked for the file.`),
  ].filter(Boolean)
}

export function LinkPanel({ link, hasData }: { link?: string; hasData: boolean }) {
  const graph = useNotebook((state) => state)
  const length = link?.length ?? 0
  return (
    <>
      <CopyField label="Link" text={link} />
      <p className="muted link-length">
        {link && `${formatCount(length)} characters. `}
        {length > TOO_LONG && 'That is too long for most browsers: send a file instead.'}
        {length > LONG &&
          length <= TOO_LONG &&
          'Some chat and mail programs cut links this long. A file is safer.'}
      </p>
      <h3>The link holds</h3>
      <ul>
        {contentsOf(graph, hasData).map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      <p className="muted">It opens as a copy. Nothing is uploaded: the notebook is in the link itself.</p>
    </>
  )
}
