// Every notebook, wherever it comes from, enters here. The gate checks the document's shape. What is wrong within
// one cell (an unknown step, a bad parameter, a broken input) is that cell's error, and the rest still runs.
import * as z from 'zod/mini'
import { CoppiceError } from '../core/errors.ts'
import { isRecord } from '../core/json.ts'
import type { JsonObject } from '../core/json.ts'
import { limits } from '../core/limits.ts'
import { listWords, quote } from '../core/words.ts'
import { NOTEBOOK_VERSION } from './document.ts'
import type { Notebook } from './document.ts'

const text = z.string('must be text')
const settings = z.optional(z.custom<JsonObject>(isRecord, 'must be an object'))

const cellShape = z.strictObject(
  {
    id: text.check(z.regex(/^[^.,]{1,100}$/, 'must be 1 to 100 characters, with no full stop or comma')),
    op: text,
    inputs: z.optional(z.record(text, text, 'must be an object')),
    params: settings,
    target: z.optional(text),
    features: z.optional(z.array(text, 'must be a list of column names')),
    weight: z.optional(text),
    prepare: settings,
    view: settings,
  },
  'must be an object',
)

const notebookShape = z.strictObject(
  {
    version: z.literal(NOTEBOOK_VERSION, `must be ${NOTEBOOK_VERSION}`),
    title: z.optional(text),
    seed: z.optional(z.int('must be a whole number').check(z.gte(0, 'must not be negative'))),
    backend: z.optional(z.enum(['auto', 'wasm', 'webgpu'], 'must be "auto", "wasm" or "webgpu"')),
    cells: z.array(cellShape, 'must be a list'),
    files: z.optional(z.record(text, text, 'must be an object')),
  },
  'must be an object',
)

function invalid(message: string): CoppiceError {
  return new CoppiceError('invalid-notebook', message)
}

export function tooLarge(): CoppiceError {
  return new CoppiceError('limit-exceeded', 'The notebook is larger than the limit of 32 MB.')
}

function parse(json: string): unknown {
  if (json.length > limits.notebookBytes) throw tooLarge()
  try {
    return JSON.parse(json.replace(/^\uFEFF/, ''))
  } catch (error) {
    throw invalid(`The notebook is not valid JSON: ${(error as Error).message}`)
  }
}

function checkDepth(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return
  if (depth > limits.jsonDepth) {
    throw new CoppiceError(
      'limit-exceeded',
      `The notebook is nested deeper than the limit of ${limits.jsonDepth}.`,
    )
  }
  for (const item of Object.values(value)) checkDepth(item, depth + 1)
}

/** Takes a notebook as JSON text or as an object. */
export function openNotebook(source: unknown): Notebook {
  const given = typeof source === 'string' ? parse(source) : source
  checkDepth(given, 1)
  if (isRecord(given) && typeof given.version === 'number' && given.version > NOTEBOOK_VERSION) {
    throw invalid(
      `The notebook is from a newer Coppice (format ${given.version}); this one reads format ${NOTEBOOK_VERSION}.`,
    )
  }
  if (isRecord(given) && Array.isArray(given.cells) && given.cells.length > limits.notebookCells) {
    const message = `The notebook has ${given.cells.length} cells; the limit is ${limits.notebookCells}.`
    throw new CoppiceError('limit-exceeded', message)
  }
  const { data: notebook, error } = z.safeParse(notebookShape, given, { reportInput: true })
  if (error) {
    const [issue] = error.issues
    const place = issue.path.length > 0 ? `The notebook's ${z.core.toDotPath(issue.path)}` : 'The notebook'
    if (issue.code === 'unrecognized_keys')
      throw invalid(`${place} has the unknown field ${listWords(issue.keys.map(quote))}.`)
    throw invalid(`${place} ${issue.message}; got ${quote(issue.input)}.`)
  }
  const ids = notebook.cells.map(({ id }) => id)
  const repeated = ids.find((id, index) => ids.indexOf(id) !== index)
  if (repeated !== undefined) throw invalid(`Two cells have the id ${quote(repeated)}.`)
  return notebook
}
