// Scores of predicted classes, from a square confusion matrix: by actual class, then predicted.
import { dot } from '../../core/vectors.ts'
import { total, transpose } from './contingency.ts'

export interface Retrieval {
  readonly precision: number
  readonly recall: number
  readonly f1: number
}

export interface ClassScores {
  readonly accuracy: number
  /** The mean recall of the classes that some row has. */
  readonly balancedAccuracy: number
  /** Matthews' correlation coefficient. */
  readonly mcc: number
  readonly perClass: readonly (Retrieval & { readonly support: number })[]
  /** Over the classes that some row has or is predicted to have. */
  readonly macro: Retrieval
  readonly micro: Retrieval
  readonly weighted: Retrieval
}

/** As in scikit-learn, a share of nothing is 0. */
function share(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0
}

function retrieval(right: number, actual: number, predicted: number): Retrieval {
  return {
    precision: share(right, predicted),
    recall: share(right, actual),
    f1: share(2 * right, actual + predicted),
  }
}

function averaged(perClass: readonly Retrieval[], weights: readonly number[]): Retrieval {
  const mean = (name: keyof Retrieval) =>
    share(
      dot(
        perClass.map((scores) => scores[name]),
        weights,
      ),
      total(weights),
    )
  return { precision: mean('precision'), recall: mean('recall'), f1: mean('f1') }
}

export function classScores(counts: readonly (readonly number[])[]): ClassScores {
  const [actual, predicted] = [counts.map(total), transpose(counts).map(total)]
  const [rows, right] = [total(actual), total(counts.map((row, index) => row[index]))]
  const perClass = counts.map((row, index) => ({
    ...retrieval(row[index], actual[index], predicted[index]),
    support: actual[index],
  }))
  const spreads = (rows * rows - dot(actual, actual)) * (rows * rows - dot(predicted, predicted))
  return {
    accuracy: share(right, rows),
    balancedAccuracy: averaged(perClass, actual.map(Math.sign)).recall,
    mcc: share(right * rows - dot(actual, predicted), Math.sqrt(spreads)),
    perClass,
    macro: averaged(
      perClass,
      actual.map((count, index) => Math.sign(count + predicted[index])),
    ),
    micro: retrieval(right, rows, rows),
    weighted: averaged(perClass, actual),
  }
}
