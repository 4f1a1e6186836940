// Each topic's words, beside a map on which a document is pulled towards each topic by its share of it.
import { largest } from '../../../core/largest.ts'
import { formatPercent, listWords } from '../../../core/words.ts'
import { featuresOf } from '../../../ml/prepare/preparation.ts'
import { topicOf } from '../../../ml/topics/lda.ts'
import type { TopicsState } from '../../../ml/topics/lda.ts'
import { chosenColouring } from '../colouring.ts'
import { componentsOf } from '../map.ts'
import type { Cloud, PictureBase } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import type { ModelSource } from '../source.ts'
import type { WordList } from './shapes.ts'

const LISTED_TERMS = 7
const MOST_LISTS = 60
const MAIN_TOPIC = 'Main topic'
const RANKINGS = ['Most telling', 'Most frequent']
/** A term's count in a topic is divided by its overall count to this power, which sinks those that all topics have. */
const DISCOUNT = 0.6
const EDGE = { label: '', domain: [-1.25, 1.25], isBare: true } as const

export interface TopicsPicture extends PictureBase {
  readonly kind: 'topics'
  readonly lists: readonly WordList[]
  readonly cloud: Cloud
  /** Where a document that is wholly of each topic lies. */
  readonly corners: readonly { readonly x: number; readonly y: number; readonly label: string }[]
  readonly description: string
}

function listsOf(state: TopicsState, names: readonly string[], discount: number): WordList[] {
  const { components, settings } = state
  const overall = new Float64Array(names.length)
  for (let at = 0; at < components.length; at++) overall[Math.floor(at / settings.topics)] += components[at]
  const divisors = overall.map((count) => count ** discount)
  const whole = overall.reduce((sum, count) => sum + count, 0)
  return Array.from({ length: Math.min(settings.topics, MOST_LISTS) }, (_, paint) => {
    const counts = topicOf(state, paint)
    const total = counts.reduce((sum, count) => sum + count, 0)
    const top = largest(
      counts.map((count, term) => count / divisors[term]),
      LISTED_TERMS,
    )
    const bars = top.map((term) => {
      const value = counts[term] / total
      return { term: names[term], parts: [{ value, paint }], text: formatPercent(value) }
    })
    return { title: `Topic ${paint + 1}`, paint, note: formatPercent(total / whole), bars }
  })
}

export async function topicsPicture(source: ModelSource<TopicsState>): Promise<TopicsPicture> {
  const { model, view, remember } = source
  const { state, preparation } = model.data
  const names = await remember('terms', '', () =>
    featuresOf(preparation).map(({ term, name }) => term ?? name),
  )
  const ranking = viewChoice(view, 'ranking', 'Words', RANKINGS)
  const lists = listsOf(state, names, ranking.value === RANKINGS[0] ? DISCOUNT : 0)
  const shares = componentsOf(model)
  const corners = shares.map((_, topic) => {
    const angle = (2 * Math.PI * topic) / shares.length
    return {
      x: Math.sin(angle),
      y: Math.cos(angle),
      label: `${topic + 1} ${lists[topic]?.bars[0].term ?? ''}`.trim(),
    }
  })
  const [x, y] = [new Float64Array(shares[0].length), new Float64Array(shares[0].length)]
  const codes = new Int32Array(x.length)
  for (const [topic, own] of shares.entries()) {
    for (let row = 0; row < own.length; row++) {
      x[row] += own[row] * corners[topic].x
      y[row] += own[row] * corners[topic].y
      if (own[row] > shares[codes[row]][row]) codes[row] = topic
    }
  }
  const { colouring, choice } = await chosenColouring(source, MAIN_TOPIC)
  const byTopic = {
    kind: 'classes',
    name: 'topic',
    labels: corners.map((_, topic) => String(topic + 1)),
    codes,
  } as const
  const themes = lists.map(
    ({ bars }) =>
      `“${bars
        .slice(0, 3)
        .map(({ term }) => term)
        .join(', ')}”`,
  )
  return {
    kind: 'topics',
    finding: `${model.description}: ${listWords(themes, 'and', 6)}.`,
    choices: [ranking, choice],
    lists,
    cloud: { x, y, xAxis: EDGE, yAxis: EDGE, colouring: colouring ?? byTopic },
    corners,
    description: model.description,
  }
}
