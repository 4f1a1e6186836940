// Which text columns a model reads, and how many of their terms.
import { CoppiceError } from '../../core/errors.ts'
import type { Remedy, Warning } from '../../core/warnings.ts'
import { formatCount, listWords, quote } from '../../core/words.ts'
import type { Table } from '../../table/table.ts'
import type { PrepareContext } from '../prepare/apply-preparation.ts'
import type { FittedColumn } from '../prepare/fit-preparation.ts'
import type { Plan } from '../prepare/plan.ts'
import { affordableTerms } from '../prepare/width.ts'
import { readsAsProse } from './prose.ts'
import type { TextPlan } from './recipe.ts'
import { documentsOf, fitText } from './text-column.ts'

export function checkPlan({ analysis: { ngramRange }, minDf, maxDf }: TextPlan, rows: number): void {
  if (ngramRange.length !== 2 || ngramRange[0] > ngramRange[1]) {
    throw new CoppiceError(
      'invalid-parameter',
      `ngramRange must be the shortest length and then the longest, such as [1, 2]; got ${quote(ngramRange)}.`,
    )
  }
  if ((minDf < 1 ? minDf * rows : minDf) > (maxDf > 1 ? maxDf : maxDf * rows)) {
    throw new CoppiceError(
      'invalid-parameter',
      `minDf (${minDf}) must be no more documents than maxDf (${maxDf}) allows, of the ${formatCount(rows)} there are.`,
    )
  }
}

function leftOut(names: readonly string[], reason: string, remedy?: Remedy): Warning[] {
  const message = `Left out ${listWords(names.map(quote))}: ${reason}.`
  return names.length > 0 ? [{ code: 'text-left-out', message, ...(remedy && { remedy }) }] : []
}

function chooseColumns(table: Table, names: readonly string[], { reads }: Plan, areAlone: boolean) {
  if (reads === 'any' || reads === 'all') return { chosen: names, warnings: [] }
  if (reads === 'none') return { chosen: [], warnings: leftOut(names, 'prepare.text is "none"') }
  const prose = names.filter((name) => readsAsProse(documentsOf(table.column(name), table.rowCount)))
  // With nothing else to learn from, even names are worth a try.
  if (areAlone && prose.length === 0) return { chosen: names, warnings: [] }
  const warnings = leftOut(
    names.filter((name) => !prose.includes(name)),
    'such text looks like names or ids',
    { label: 'Read all text', prepare: { text: 'all' } },
  )
  if (areAlone || reads === 'prose') return { chosen: prose, warnings }
  const reason =
    'beside other columns, text is read only if you choose it as a feature or set prepare.text to "prose"'
  return {
    chosen: [],
    warnings: [
      ...leftOut(prose, reason, { label: 'Read its words', prepare: { text: 'prose' } }),
      ...warnings,
    ],
  }
}

function mostTerms({ maxTerms, staysSparse }: TextPlan, rows: number, columns: number): number {
  return maxTerms ?? (staysSparse ? Infinity : affordableTerms(rows, columns))
}

/** Adds to `fitted`, which has the other columns, and says why any of `names` are left out. */
export async function fitTexts(
  table: Table,
  names: readonly string[],
  whole: Plan,
  fitted: Map<string, FittedColumn>,
  { pacer, warn }: PrepareContext,
): Promise<Warning[]> {
  const { rowCount } = table
  const plan = whole.text!
  const { chosen, warnings } = chooseColumns(table, names, whole, fitted.size === 0)
  const most = mostTerms(plan, rowCount, chosen.length)
  for (const name of chosen) {
    checkPlan(plan, rowCount)
    const documents = documentsOf(table.column(name), rowCount)
    const { eligible, ...column } = await fitText(name, documents, plan, most, pacer)
    if (eligible > 0) fitted.set(name, { ...column, recipe: column.text.recipe, missing: 0 })
    if (plan.maxTerms !== null || eligible <= most) continue
    warn({
      code: 'terms-limited',
      message:
        `This method needs a full column for each term, so it reads only the ${formatCount(most)} most frequent ` +
        `of the ${formatCount(eligible)} terms in ${quote(name)}.`,
    })
  }
  const bare = chosen.filter((name) => !fitted.has(name))
  return [
    ...warnings,
    ...leftOut(bare, 'no term is left once single letters, stop words, minDf and maxDf are applied'),
  ]
}
