// Teaches a fitted `NaiveBayes` more rows: widen the preparation, tally the new rows, and add the old tallies.
import { CoppiceError } from '../../core/errors.ts'
import type { Warning } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Label } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import type { ClassTarget } from '../algorithm.ts'
import type { ModelData } from '../model.ts'
import { applyPreparation } from '../prepare/apply-preparation.ts'
import { columnsOf, featuresOf } from '../prepare/preparation.ts'
import type { Preparation } from '../prepare/preparation.ts'
import { chooseTrainingSet } from '../training-set.ts'
import type { TargetInfo } from '../training-set.ts'
import { weightsIn } from '../weights.ts'
import { countClasses, rowsOf } from './classes.ts'
import { naiveBayes } from './declarations.ts'
import { addAt, growRecipe, isSettled, placesIn } from './grow-recipes.ts'
import { mixedState } from './mixed-state.ts'
import type { MixedParams, MixedState } from './mixed-state.ts'
import { joinMoments, tally } from './tallies.ts'
import type { CountTally, MomentTally, Tally } from './tallies.ts'

/** A few rows may well be of one class, or each of its own. */
const OF_WHOLE_TABLES = new Set(['one-class', 'many-classes'])

function joinClasses(before: TargetInfo, more: TargetInfo): Label[] {
  const [first, other] = [before.classes![0], more.classes![0]]
  if (typeof first !== typeof other) {
    throw new CoppiceError(
      'invalid-data',
      `${quote(before.name)} held classes such as ${quote(first)} in training, but here it is a ${more.type} column, with values such as ${quote(other)}.`,
    )
  }
  return [...new Set([...before.classes!, ...more.classes!])].toSorted((a, b) => (a < b ? -1 : 1))
}

/** What each count of a text or a category counts, by the column's name. */
function namesOfCounts({ recipes }: Preparation): Map<string, readonly string[]> {
  return new Map(
    recipes.flatMap((recipe) =>
      recipe.kind === 'number'
        ? []
        : [[recipe.column, recipe.kind === 'text' ? recipe.terms : recipe.slotNames] as const],
    ),
  )
}

/** Adds the model's own tallies to `fresh`, which has room for every class, term and level. */
function withEarlier(
  fresh: readonly Tally[],
  before: ModelData<MixedState>,
  now: Preparation,
  classPlaces: readonly number[],
): Tally[] {
  const features = featuresOf(before.preparation)
  const [oldNames, names] = [namesOfCounts(before.preparation), namesOfCounts(now)]
  return before.state.parts.map((part, at) => {
    if (part.kind === 'moments') {
      const moments = [...(fresh[at] as MomentTally).moments]
      for (const [index, place] of classPlaces.entries())
        moments[place] = joinMoments(part.moments[index], moments[place])
      return { kind: 'moments', moments }
    }
    const { source } = features[part.first]
    const places = placesIn(names.get(source)!, oldNames.get(source)!)
    for (const [index, place] of classPlaces.entries())
      addAt((fresh[at] as CountTally).counts[place], places, part.counts[index])
    return fresh[at]
  })
}

function warningsOfSettled({ recipes, mixers }: Preparation): Warning[] {
  const settled = recipes.filter(
    (recipe) => isSettled(recipe) || (recipe.kind === 'number' && mixers.length > 0),
  )
  if (settled.length === 0) return []
  const names = listWords(
    settled.map(({ column }) => quote(column)),
    'and',
    4,
  )
  const message =
    `The preparation of ${names} depends on the rows, and stays as it was first fitted. ` +
    'The model may therefore differ from one fitted on all the rows at once.'
  return [{ code: 'preparation-kept', message }]
}

export async function updateModel(
  before: ModelData<MixedState>,
  whole: Table,
  { pacer, threads }: Workspace,
): Promise<ModelData<MixedState>> {
  const warnings = warningsOfSettled(before.preparation)
  const warn = (warning: Warning) => {
    if (!OF_WHOLE_TABLES.has(warning.code)) warnings.push(warning)
  }
  const known = before.target!
  const chosen = { target: known.name, weight: known.weight, features: columnsOf(before.preparation) }
  const { table, target, targetInfo } = chooseTrainingSet(naiveBayes, whole, chosen, warn)
  const classes = joinClasses(known, targetInfo!)
  const newPlaces = placesIn(classes, targetInfo!.classes!)
  const rows = rowsOf({
    target: {
      codes: (target as ClassTarget).codes.map((code) => newPlaces[code]),
      classCount: classes.length,
    },
    weights: known.weight === undefined ? undefined : weightsIn(table, known.weight),
  })

  const recipes = []
  for (const recipe of before.preparation.recipes) recipes.push(await growRecipe(recipe, table, pacer))
  const preparation = { ...before.preparation, recipes }
  const features = await applyPreparation(preparation, table, { pacer, warn, threads })
  const hasCodes = new Set(
    recipes
      .filter((recipe) => recipe.kind === 'category' && recipe.encoding === 'codes')
      .map(({ column }) => column),
  )
  const levels = featuresOf(preparation).map(({ source, codeNames = [] }) =>
    hasCodes.has(source) ? codeNames.length : 0,
  )
  const fresh = await tally(features, rows, (feature) => levels[feature], pacer)

  const classPlaces = placesIn(classes, known.classes!)
  const classCounts = addAt(countClasses(rows), classPlaces, before.state.classCounts)
  const state = await mixedState(
    classCounts,
    withEarlier(fresh, before, preparation, classPlaces),
    before.params as MixedParams,
  )
  return { ...before, preparation, target: { ...known, classes }, state, warnings }
}
