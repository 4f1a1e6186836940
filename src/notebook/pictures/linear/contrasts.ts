// Adding one amount to the coefficients of all a category's levels, and taking it from the intercept, changes no
// prediction. Only their differences mean anything, so each level is shown against the commonest.
import type { LinearState } from '../../../ml/linear/linear-model.ts'
import type { Feature } from '../../../ml/prepare/preparation.ts'

/**
 * For each feature, the one that it is measured from. There is none where the category has a natural zero: a level
 * that the encoding drops, or that the penalty does.
 */
export function referencesOf(features: readonly Feature[], { coefficients, spreads }: LinearState) {
  const references = new Map<number, number>()
  for (const [commonest, { recipe, level, typical }] of features.entries()) {
    if (recipe.kind !== 'category' || typical !== 1 || recipe.slots.includes(null)) continue
    const first = commonest - recipe.slotNames.indexOf(level!)
    const members = recipe.slotNames.map((_, slot) => first + slot).filter((feature) => spreads[feature] > 0)
    if (members.every((feature) => coefficients.some((row) => row[feature] !== 0)))
      for (const feature of members) references.set(feature, commonest)
  }
  return references
}

/** The state with each coefficient less its reference's, and the deviation of that difference. */
export function contrasted(state: LinearState, references: ReadonlyMap<number, number>): LinearState {
  const { coefficients, deviations, covariance = [] } = state
  const side = covariance.length / coefficients.length
  return {
    ...state,
    coefficients: coefficients.map((row) =>
      row.map((value, feature) => (references.has(feature) ? value - row[references.get(feature)!] : value)),
    ),
    deviations: deviations?.map((row, output) =>
      row.map((deviation, feature) => {
        if (!references.has(feature)) return deviation
        const [own, other] = [output * side + feature, output * side + references.get(feature)!]
        return Math.sqrt(
          Math.max(covariance[own][own] + covariance[other][other] - 2 * covariance[own][other], 0),
        )
      }),
    ),
  }
}
