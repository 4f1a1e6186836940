// hyparquet decodes each page. The loop over them is here, so that sizes are checked first and the work can be cancelled.
import { parquetHeader, readPage } from 'hyparquet/src/column.js'
import { convert } from 'hyparquet/src/convert.js'
import { getMaxRepetitionLevel, getTreePath } from 'hyparquet/src/schema.js'
import type { ColumnMetaData, Compressors, DecodedArray, SchemaTree } from 'hyparquet'
import { CoppiceError } from '../../core/errors.ts'
import { unpackRawLz4, unpackZstd } from '../archive/codecs.ts'
import { viewOf } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import type { PandasNotes } from '../values/pandas-notes.ts'
import { leafReading, PARSERS } from './parquet-values.ts'

/** Snappy is built into hyparquet. The rare codecs bring Brotli's large dictionary, and so load apart. */
async function compressorsFor(codec: ColumnMetaData['codec'], job: ReadJob): Promise<Compressors> {
  if (codec === 'LZO') {
    throw new CoppiceError(
      'unsupported',
      `${job.subject} is packed with LZO. Write it again with Snappy or ZSTD.`,
    )
  }
  if (codec === 'GZIP') {
    const { gunzipSync } = await import('fflate')
    return { GZIP: (packed, size) => gunzipSync(packed, { out: new Uint8Array(size) }) }
  }
  if (codec !== 'BROTLI' && codec !== 'LZ4') return { ZSTD: unpackZstd, LZ4_RAW: unpackRawLz4 }
  const { decompressBrotli, decompressLz4 } = await import('hyparquet-compressors')
  return { BROTLI: decompressBrotli, LZ4: decompressLz4 }
}

export class PageReader {
  readonly #bytes: Uint8Array
  readonly #schema: SchemaTree
  readonly #notes: PandasNotes
  readonly #job: ReadJob
  #unpacked = 0

  constructor(bytes: Uint8Array, schema: SchemaTree, notes: PandasNotes, job: ReadJob) {
    this.#bytes = bytes
    this.#schema = schema
    this.#notes = notes
    this.#job = job
  }

  /** A chunk's rows, a page at a time. Lists come all at once, since one may run on into the next page. */
  async *read(chunk: ColumnMetaData): AsyncGenerator<ArrayLike<unknown>> {
    const { type, codec, path_in_schema: pathInSchema } = chunk
    const schemaPath = getTreePath(this.#schema, pathInSchema)
    const { element, finish } = leafReading(
      schemaPath.at(-1)!.element,
      this.#notes.durationUnit(pathInSchema[0]),
    )
    const compressors = await compressorsFor(codec, this.#job)
    const decoder = {
      pathInSchema,
      type,
      element,
      schemaPath,
      codec,
      compressors,
      parsers: PARSERS,
      utf8: false,
    }
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset)
    const reader = {
      view: viewOf(this.#bytes.subarray(start, start + Number(chunk.total_compressed_size))),
      offset: 0,
    }
    const lists: unknown[] | undefined = getMaxRepetitionLevel(schemaPath) > 0 ? [] : undefined
    let dictionary: DecodedArray | undefined
    for (let left = Number(chunk.num_values); left > 0;) {
      const header = parquetHeader(reader)
      const {
        data_page_header,
        data_page_header_v2,
        dictionary_page_header,
        uncompressed_page_size: size,
      } = header
      const count = (data_page_header ?? data_page_header_v2 ?? dictionary_page_header)?.num_values ?? NaN
      const most = dictionary_page_header ? 8 * size : left
      if (!(count >= 0 && count <= most && size >= 0)) throw new Error('A page has impossible sizes.')
      this.#job.checkSize((this.#unpacked += size), 'unpacks to')
      const data = readPage(reader, header, decoder, dictionary, lists, 0).data!
      if (dictionary_page_header) dictionary = convert(data, decoder)
      else {
        left -= count
        if (!lists) yield finish(data)
      }
      await this.#job.pacer.checkpoint()
    }
    if (lists) yield finish(lists)
  }
}
