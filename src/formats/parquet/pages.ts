// hyparquet decodes each page. The loop over them is here, so that sizes are checked first and the work can be cancelled.
import { assembleLists } from 'hyparquet/src/assemble.js'
import { parquetHeader, readPage } from 'hyparquet/src/column.js'
import { convert, convertWithDictionary } from 'hyparquet/src/convert.js'
import { getMaxRepetitionLevel, getTreePath } from 'hyparquet/src/schema.js'
import type { ColumnMetaData, Compressors, DecodedArray, SchemaTree } from 'hyparquet'
import { CoppiceError } from '../../core/errors.ts'
import { unpackRawLz4, unpackZstd } from '../archive/codecs.ts'
import { viewOf } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { decodeDataPage } from './data-page.ts'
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
  readonly #job: ReadJob
  #unpacked = 0

  constructor(bytes: Uint8Array, schema: SchemaTree, job: ReadJob) {
    this.#bytes = bytes
    this.#schema = schema
    this.#job = job
  }

  /** A chunk's rows, a page at a time. Lists come all at once, since one may run on into the next page. */
  async *read(column: SchemaTree, chunk: ColumnMetaData): AsyncGenerator<ArrayLike<unknown>> {
    const { type, codec, path_in_schema: pathInSchema } = chunk
    // Two columns may share a name, so the path is looked up within this one.
    const schemaPath = getTreePath({ ...this.#schema, children: [column] }, pathInSchema)
    const { element, finish } = leafReading(schemaPath.at(-1)!.element)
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
    const chunkBytes = this.#bytes.subarray(start, start + Number(chunk.total_compressed_size))
    const reader = { view: viewOf(chunkBytes), offset: 0 }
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
      if (!(count >= 0 && count <= most && size >= 0 && header.compressed_page_size >= 0))
        throw new Error('A page has impossible sizes.')
      this.#job.checkSize((this.#unpacked += size), 'unpacks to')
      if (dictionary_page_header) {
        dictionary = convert(readPage(reader, header, decoder, undefined, undefined, 0).data!, decoder)
      } else {
        left -= count
        const packed = chunkBytes.subarray(reader.offset, (reader.offset += header.compressed_page_size))
        const { dataPage, definitionLevels = [], repetitionLevels } = decodeDataPage(packed, header, decoder)
        const values = convertWithDictionary(
          dataPage,
          dictionary,
          (data_page_header ?? data_page_header_v2)!.encoding,
          decoder,
        )
        const isComplete = pathInSchema.length === 1 && !lists && values.length === count
        const rows = isComplete
          ? values
          : assembleLists(lists ?? [], definitionLevels, repetitionLevels, values, schemaPath)
        if (!lists) yield finish(rows)
      }
      await this.#job.pacer.checkpoint()
    }
    if (lists) yield finish(lists)
  }
}
