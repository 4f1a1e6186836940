// A model of several targets is scored on each, and as in scikit-learn its own scores are the means of theirs.
import { formatScore, listWords } from '../../core/words.ts'
import { total } from '../../ml/metrics/contingency.ts'
import { targetsOf } from '../../ml/other-targets.ts'
import type { JsonObject } from '../../core/json.ts'
import { scoreAmounts } from './scores.ts'
import type { Scored, ScoreInput } from './scores.ts'

function meanScores(each: readonly JsonObject[]): JsonObject {
  const mean = (key: string) => total(each.map((scores) => Number(scores[key]))) / each.length
  return Object.fromEntries(
    Object.keys(each[0]).flatMap((key) => (typeof each[0][key] === 'number' ? [[key, mean(key)]] : [])),
  )
}

export async function scoreTargets(input: ScoreInput): Promise<Scored> {
  const { trained, prediction, rowsPhrase } = input
  const names = targetsOf(trained.model)
  const each: Scored[] = []
  for (const target of names) {
    const values = prediction.extras?.[`prediction:${target}`] ?? prediction.values
    each.push(await scoreAmounts({ ...input, target, prediction: { values } }))
  }
  const summaries = each.map(({ summary }) => summary)
  const means = meanScores(summaries)
  const parts = names.map((name, index) => `${formatScore(Number(summaries[index].r2))} for ${name}`)
  return {
    summary: {
      ...means,
      baselines: meanScores(summaries.map(({ baselines }) => baselines as JsonObject)),
      targets: Object.fromEntries(names.map((name, index) => [name, summaries[index]])),
    },
    evaluation: {
      target: names[0],
      figure: `R² ${formatScore(Number(means.r2))}`,
      meaning: `on ${rowsPhrase}: the mean of ${listWords(parts, 'and', 4)}.`,
      baseline: `Always guessing the means would score ${formatScore(Number(means.baseline))}.`,
      byTarget: each.map(({ evaluation }) => evaluation),
    },
  }
}
