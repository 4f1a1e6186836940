import { assembleNested } from 'hyparquet/src/assemble.js'
import { parquetMetadataAsync, parquetSchema } from 'hyparquet/src/metadata.js'
import type { ColumnMetaData, SchemaTree } from 'hyparquet'
import { checkTableSize } from '../../core/limits.ts'
import { ROWS_PER_SLICE } from '../read-job.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import { ColumnMaker, Field } from '../values/field.ts'
import { PandasNotes } from '../values/pandas-notes.ts'
import { GATHERING, typeValues } from '../values/type-values.ts'
import type { SourceColumn } from '../values/type-values.ts'
import { durationUnits } from './arrow-schema.ts'
import { PARSERS } from './parquet-values.ts'
import { PageReader } from './pages.ts'

const sum = (counts: readonly bigint[]) => Number(counts.reduce((total, count) => total + count, 0n))

function countLeaves({ children }: SchemaTree): number {
  return Math.max(
    1,
    children.reduce((count, child) => count + countLeaves(child), 0),
  )
}

/** The rows of a list, map or struct, put together from the chunks of its leaves. */
async function nestedRows(
  column: SchemaTree,
  chunks: readonly ColumnMetaData[],
  pages: PageReader,
): Promise<unknown[]> {
  const leaves = new Map<string, unknown[]>()
  for (const chunk of chunks) {
    const parts: unknown[][] = []
    for await (const part of pages.read(column, chunk)) parts.push(Array.from(part))
    leaves.set(chunk.path_in_schema.join('.'), parts.flat())
  }
  assembleNested(leaves, column, PARSERS)
  return leaves.get(column.element.name)!
}

async function gather(bytes: Uint8Array, job: ReadJob): Promise<[SourceColumn[], number]> {
  const file = {
    byteLength: bytes.length,
    slice: (from: number, to?: number) => bytes.slice(from, to).buffer,
  }
  const metadata = await parquetMetadataAsync(file)
  const schema = parquetSchema(metadata)
  const groups = metadata.row_groups.map((group) => ({
    rows: Number(group.num_rows),
    chunks: group.columns.map((chunk) => chunk.meta_data!),
  }))
  const chunks = groups.flatMap((group) => group.chunks)
  const rowCount = sum(metadata.row_groups.map((group) => group.num_rows))
  checkTableSize(job.subject, rowCount, Math.max(1, schema.children.length))
  job.checkValueCount(sum(chunks.map((chunk) => chunk.num_values)))
  job.checkSize(sum(chunks.map((chunk) => chunk.total_uncompressed_size)), 'unpacks to')

  const noteOn = (subject: string) => metadata.key_value_metadata?.find(({ key }) => key === subject)?.value
  const notes = new PandasNotes(noteOn('pandas'))
  const units = durationUnits(noteOn('ARROW:schema'))
  const pages = new PageReader(bytes, schema, job)
  let leafEnd = 0
  const maker = new ColumnMaker(job, rowCount)
  const columns: SourceColumn[] = []
  for (const [index, column] of schema.children.entries()) {
    const { name } = column.element
    const field = new Field(maker, 1)
    const convert = notes.converter(name, units[index])
    const leafStart = leafEnd
    leafEnd += countLeaves(column)
    let row = 0
    for (const group of groups) {
      const end = row + group.rows
      const own = group.chunks.slice(leafStart, leafEnd)
      const parts =
        column.children.length > 0 ? [await nestedRows(column, own, pages)] : pages.read(column, own[0])
      for await (const part of parts) {
        await job.inSlices(part.length, ROWS_PER_SLICE / 8, (from, to) => {
          for (let at = from; at < to; at++) field.set(row++, convert ? convert(part[at]) : part[at])
        })
        job.progress((GATHERING * (index + row / rowCount)) / schema.children.length)
      }
      if (row !== end) throw new Error('A column has the wrong number of rows.')
    }
    columns.push(...field.columns(name))
  }
  return [notes.apply(columns, rowCount, maker), rowCount]
}

export async function readParquet(bytes: Uint8Array, job: ReadJob): Promise<Reading> {
  const [columns, rowCount] = await job.orDamaged('a Parquet file', () => gather(bytes, job))
  return typeValues(columns, rowCount, job)
}
