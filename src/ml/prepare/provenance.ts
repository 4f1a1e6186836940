// A scaled column has the name of the raw one, so a name cannot tell a model that it is given the right thing. Each
// column made by a model therefore carries stamps of the fits that it went through, and the next model compares them.
import type { Warn } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import type { Table } from '../../table/table.ts'
import type { Preparation, Recipe } from './preparation.ts'

type Stamped = Pick<Recipe, 'column' | 'madeBy'>

/** FNV-1a. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return (hash >>> 0).toString(36)
}

/** The rest of a vocabulary follows from this, and takes long to write out. */
function inBrief(recipe: Recipe): object {
  if (recipe.kind !== 'text') return recipe
  const { column, analysis, weighting, documents, terms, documentCounts } = recipe
  return [column, analysis, weighting, documents, terms.join(), documentCounts.join()]
}

export function algorithmOf(stamp: string): string {
  return stamp.split('#')[0]
}

function stampsIn(columns: readonly Pick<Stamped, 'madeBy'>[]): string[] {
  return [...new Set(columns.flatMap(({ madeBy = [] }) => madeBy))]
}

/** The stamps for what a model makes of a table, by default of its training rows. The same fit has the same stamp. */
export function stampsFor(
  {
    algorithm,
    params,
    preparation: { recipes },
  }: { algorithm: string; params: object; preparation: Preparation },
  table?: Table,
): string[] {
  const inputs = table ? recipes.map(({ column }) => table.column(column)) : recipes
  return [...stampsIn(inputs), `${algorithm}#${hashOf(JSON.stringify([params, recipes.map(inBrief)]))}`]
}

const inWords = (stamps: readonly string[]) => listWords(stamps.map(algorithmOf))

function remedyFor(stamps: readonly string[]): string {
  const each = stamps.length > 1 ? 'each in turn' : 'it'
  return `Pass these rows through ${each} first, as fitted on the training rows, with a Transform step (in code, its transform method).`
}

export function remedyForAbsent(absent: readonly Stamped[]): string {
  const stamps = stampsIn(absent)
  return stamps.length > 0 ? ` It was trained after ${inWords(stamps)}. ${remedyFor(stamps)}` : ''
}

export function warnOfOtherHistory(trained: readonly Stamped[], table: Table, warn: Warn): void {
  const differing = trained.filter(
    ({ column, madeBy }) => madeBy?.join() !== table.column(column).madeBy?.join(),
  )
  if (differing.length === 0) return
  const wanted = stampsIn(differing)
  const given = stampsIn(differing.map(({ column }) => table.column(column)))
  const lacking = wanted.filter((stamp) => !given.includes(stamp))
  const extra = given.filter((stamp) => !wanted.includes(stamp))
  const learned = `The model learned ${listWords(
    differing.map(({ column }) => quote(column)),
    'and',
    3,
  )}`
  const result = 'so its results here are not to be trusted'
  let message = `${learned} after ${inWords(wanted)}, and these rows went through ${inWords(given)}, ${result}. Transform both alike.`
  if (lacking.length > 0) {
    const instead =
      extra.length > 0 ? `went through another fit (${inWords(extra)})` : 'have not been through it'
    message = `${learned} after ${inWords(lacking)}, but these rows ${instead}, ${result}. ${remedyFor(lacking)}`
  } else if (extra.length > 0) {
    message = `${learned} without ${inWords(extra)}, which these rows went through, ${result}. Use the rows from before that step.`
  }
  warn({ code: 'transform-mismatch', message })
}
