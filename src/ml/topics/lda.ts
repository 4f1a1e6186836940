// Latent Dirichlet allocation by batch variational Bayes (Blei, Ng and Jordan 2003), as in scikit-learn, except that a
// document's topics always start equal. The same document therefore gets the same topics in any table.
import type { ParamValues } from '../../core/params.ts'
import type { Warn } from '../../core/warnings.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import { checkTopicSize, TopicFit } from '../../compute/topic-fit.ts'
import type { TopicSettings } from '../../compute/topic-fit.ts'
import type { Learner } from '../algorithm.ts'
import { featuresOf } from '../prepare/preparation.ts'
import type { Preparation } from '../prepare/preparation.ts'
import { sparseRowsOf } from '../text/sparse-features.ts'
import { ENGLISH_STOP_WORDS } from '../text/tables.ts'
import type { latentDirichletAllocation } from './declarations.ts'
import { largest } from '../../core/largest.ts'

type Declared = typeof latentDirichletAllocation

const LISTED_TERMS = 10
/** The start is near 1, spread as scikit-learn's gamma distribution is. */
const START_SPREAD = 0.1

export interface TopicsState {
  readonly settings: TopicSettings
  /** A row for each term, with how many of its occurrences each topic has, plus the prior. */
  readonly components: Float64Array
  readonly iterations: number
  /** Of the training rows, once training has ended. */
  readonly perplexity?: number
}

export function settingsFor(params: ParamValues<Declared['params']>): TopicSettings {
  const topics = params.nComponents
  return {
    topics,
    documentPrior: params.docTopicPrior ?? 1 / topics,
    termPrior: params.topicWordPrior ?? 1 / topics,
    tolerance: params.meanChangeTol,
    mostRounds: params.maxDocUpdateIter,
  }
}

/** One topic's value for each term. */
export function topicOf({ components, settings: { topics } }: TopicsState, topic: number): Float64Array {
  return Float64Array.from(
    { length: components.length / topics },
    (_, term) => components[term * topics + topic],
  )
}

function warnOfStopWords({ recipes }: Preparation, warn: Warn): void {
  const stopWords = new Set(ENGLISH_STOP_WORDS.split(/\s+/))
  const commonest = recipes.flatMap((recipe) =>
    recipe.kind === 'text' ? largest(recipe.termCounts, 3).map((term) => recipe.terms[term]) : [],
  )
  const found = commonest.filter((term) => stopWords.has(term))
  if (found.length === 0) return
  warn({
    code: 'stop-words',
    message: `Words such as ${listWords(found.map(quote), 'and', 3)} will crowd every topic.`,
    remedy: { label: 'Leave out English stop words', prepare: { stopWords: 'english' } },
  })
}

function attributes(state: TopicsState, preparation: Preparation) {
  const { settings, iterations, perplexity } = state
  const features = featuresOf(preparation)
  const topics = Array.from({ length: settings.topics }, (_, topic) => topicOf(state, topic))
  return {
    components: topics.map((values) => Array.from(values)),
    topTerms: topics.map((values) => largest(values, LISTED_TERMS).map((term) => features[term].name)),
    docTopicPrior: settings.documentPrior,
    topicWordPrior: settings.termPrior,
    nIter: iterations,
    perplexity,
  }
}

export const learner: Learner<Declared, TopicsState, ReturnType<typeof attributes>> = {
  async *train({ params, features, preparation, space, random, warn }) {
    warnOfStopWords(preparation, warn)
    const settings = settingsFor(params)
    checkTopicSize(features.rowCount, features.count, settings.topics)
    const counts = await sparseRowsOf(features, space.pacer)
    const start = new Float64Array(features.count * settings.topics).map(() =>
      Math.max(1 + START_SPREAD * random.normal(), START_SPREAD),
    )
    const fit = await TopicFit.open(space, counts, settings, start)
    const learned = (iterations: number, perplexity?: number) => ({
      state: { settings, components: fit.components(), iterations, perplexity },
      output: { components: fit.topicShares() },
    })
    for (let pass = 1; pass <= params.maxIter; pass++) {
      await fit.updateTerms()
      await fit.inferDocuments()
      yield { progress: pass / (params.maxIter + 1), label: `pass ${pass}`, snapshot: () => learned(pass) }
    }
    return learned(params.maxIter, await fit.perplexity())
  },

  async transform({ settings, components }, features, space) {
    checkTopicSize(features.rowCount, features.count, settings.topics)
    const fit = await TopicFit.open(space, await sparseRowsOf(features, space.pacer), settings, components)
    return fit.topicShares()
  },

  attributes,
  describe: ({ settings: { topics }, components }) =>
    `${plural(topics, 'topic')} in ${plural(components.length / topics, 'term')}`,
}
