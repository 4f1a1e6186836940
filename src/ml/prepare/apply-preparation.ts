import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import type { Warn } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import { isMissingAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import type { Table } from '../../table/table.ts'
import type { PreparedText } from '../text/text-column.ts'
import { categoryReaders, levelsOf, reportUnseen, slotsOf } from './encoding.ts'
import { numberReader, numbersOf } from './numbers.ts'
import { featuresFrom, inFeatureOrder, textsAmong } from './preparation.ts'
import type { Features, Preparation, Reader } from './preparation.ts'
import { remedyForAbsent, warnOfOtherHistory } from './provenance.ts'

export interface PrepareContext {
  readonly pacer: Pacer
  readonly warn: Warn
  readonly threads?: number | null
}

export function gapReader(column: Column): Reader {
  return (into) => {
    for (let row = 0; row < into.length; row++) into[row] = Number(isMissingAt(column, row))
  }
}

/** Prepares new rows as the training rows were. Columns are found by name. */
export async function applyPreparation(
  { recipes, mixers, flagged }: Preparation,
  table: Table,
  context: PrepareContext,
): Promise<Features> {
  const absent = recipes.filter(({ column }) => !table.has(column))
  if (absent.length > 0) {
    const names = listWords(absent.map(({ column }) => quote(column)))
    throw new CoppiceError(
      'unknown-column',
      `The model needs ${names}, which the table does not have.${remedyForAbsent(absent)}`,
    )
  }
  warnOfOtherHistory(recipes, table, context.warn)
  const own: Reader[][] = []
  const texts: PreparedText[] = []
  for (const recipe of recipes) {
    const column = table.column(recipe.column)
    if (recipe.kind === 'number') {
      own.push([numberReader(recipe, numbersOf(column, recipe, table))])
    } else if (recipe.kind === 'text') {
      const { applyText, documentsOf } = await import('../text/text-column.ts')
      texts.push(await applyText(recipe, documentsOf(column, table.rowCount), context.pacer))
      own.push(texts.at(-1)!.readers)
    } else {
      const levels = levelsOf(column)
      reportUnseen(levels, recipe, context.warn)
      own.push(categoryReaders(recipe, slotsOf(levels, recipe)))
    }
    await context.pacer.checkpoint()
  }
  const numbers = own.filter((_, index) => recipes[index].kind === 'number').flat()
  const mixed =
    mixers.length > 0
      ? await (await import('./mixing.ts')).applyMixers(mixers, numbers, table, context)
      : undefined
  const flags = flagged.map((name) => gapReader(table.column(name)))
  const readers = [...inFeatureOrder(recipes, own, mixed), ...flags]
  return { ...featuresFrom(readers, table.rowCount), ...textsAmong(readers, texts) }
}
