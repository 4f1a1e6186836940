// The parts that every model file has, whatever its algorithm.
import * as z from 'zod/mini'

const text = z.string()
const texts = z.array(text)
/** A summary of no values, or of huge ones, is not finite. */
const figure = z.custom<number>((value) => typeof value === 'number')
const figures = z.instanceof(Float64Array)

const ofColumn = { column: text, madeBy: z.optional(z.array(text.check(z.regex(/^\w+#\w+$/)))) }
const recipe = z.discriminatedUnion('kind', [
  z.object({
    ...ofColumn,
    kind: z.literal('number'),
    isDate: z.boolean(),
    fill: z.nullable(figure),
    summary: z.object({ count: figure, mean: figure, variance: figure, min: figure, max: figure }),
    offset: z.number(),
    divisor: z.number().check(z.gt(0)),
  }),
  z.object({
    ...ofColumn,
    kind: z.literal('category'),
    encoding: z.enum(['onehot', 'ordinal', 'codes']),
    levels: texts,
    counts: z.array(figure),
    slots: z.array(z.nullable(figure)),
    slotNames: texts,
    infrequent: texts,
    fill: z.nullable(text),
    missingSlot: z.nullable(figure),
    unseenSlot: z.nullable(figure),
    onUnseen: z.enum(['warn', 'error', 'pass']),
  }),
  z.object({ ...ofColumn, kind: z.literal('text'), terms: texts, idf: figures }),
])

const named = { names: texts, means: z.array(figure) }
const mixer = z.discriminatedUnion('kind', [
  z.object({ ...named, kind: z.literal('polynomial'), terms: z.array(z.array(z.int())) }),
  z.object({ ...named, kind: z.literal('normalize'), norm: z.enum(['l1', 'l2', 'max']) }),
  z.object({
    ...named,
    kind: z.literal('whiten'),
    frame: z.object({ offsets: figures, scale: figure }),
    weights: z.array(figures),
  }),
])

export const contentsShape = z.object({
  target: z.optional(
    z.object({
      name: text,
      type: z.enum(['number', 'category', 'text', 'date']),
      classes: z.optional(z.array(z.union([text, z.number()]))),
    }),
  ),
  preparation: z.object({ recipes: z.array(recipe), mixers: z.array(mixer), flagged: texts }),
  backend: z.optional(z.enum(['wasm', 'webgpu'])),
  warnings: z.array(z.object({ code: text, message: text })),
})
