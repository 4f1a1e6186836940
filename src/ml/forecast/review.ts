// What should make a reader doubt a forecast.
import type { Warning } from '../../core/warnings.ts'
import { formatNumber, formatPercent, plural, quote } from '../../core/words.ts'
import { rivalIn } from './back-test.ts'
import type { BackTest } from './back-test.ts'
import type { Estimate } from './estimate.ts'
import type { Projection } from './project.ts'
import type { Series } from './series.ts'

// Errors within one round go together, so coverage is rough, and only a wide miss means anything.
const COVERAGE_SLACK = 0.25

export function reviewForecast(
  { name, actual }: Series,
  found: Estimate,
  { forecast }: Projection,
): Warning[] {
  const warnings: Warning[] = []
  if (!found.isConverged)
    warnings.push({
      code: 'not-converged',
      message: 'The likelihood was still rising when the search ended. Lower orders are easier to estimate.',
    })
  if (forecast.some((value) => value < 0) && !actual.some((value) => value <= 0))
    warnings.push({
      code: 'below-zero',
      message: `The forecast goes below zero, which ${quote(name)} never has.`,
      remedy: { label: 'Model the logarithm', params: { log: true } },
    })
  return warnings
}

export function reviewBackTest(scores: BackTest | undefined, level: number): Warning[] {
  if (!scores)
    return [
      { code: 'no-back-test', message: 'The series is too short to set any of it aside for a back-test.' },
    ]
  const warnings: Warning[] = []
  const rival = rivalIn(scores)
  if (scores.arima.mae > rival.mae * 1.001)
    warnings.push({
      code: 'no-better-than-naive',
      message: `In the back-test, ${rival.words} did better than the model: off by ${formatNumber(rival.mae, 3)} on average, against ${formatNumber(scores.arima.mae, 3)}.`,
    })
  if (scores.coverage < level - COVERAGE_SLACK)
    warnings.push({
      code: 'narrow-band',
      message: `The band held only ${formatPercent(scores.coverage)} of ${plural(scores.count, 'value')} in the back-test, so expect more surprises than it shows.`,
    })
  return warnings
}
