// A model of text: each class's most telling words, and what it makes of the reader's own.
import { isRecord } from '../../../core/json.ts'
import { largest } from '../../../core/largest.ts'
import { listWords, plural, quote } from '../../../core/words.ts'
import { featuresOf } from '../../../ml/prepare/preparation.ts'
import type { Preparation } from '../../../ml/prepare/preparation.ts'
import type { TextRecipe } from '../../../ml/text/recipe.ts'
import { indexOfTerms } from '../../../ml/text/term-index.ts'
import { applyText } from '../../../ml/text/text-column.ts'
import { textAt } from '../../../table/column.ts'
import { spacedRows } from '../../../table/spaced-rows.ts'
import { targetColouring } from '../colouring.ts'
import { answerFor } from '../row-form.ts'
import type { Answer } from '../row-form.ts'
import type { PictureBase } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import type { ModelSource } from '../source.ts'
import { evidenceOf, leadInWords, leadOf } from './evidence.ts'
import type { Evidence } from './evidence.ts'
import { excerptOf, piecesOf, wordsOf } from './pieces.ts'
import type { Piece, WordList } from './shapes.ts'

const MOST_LISTS = 60
const MOST_EXAMPLES = 20
const EXAMPLE_LENGTH = 240
const LONGEST_TYPED = 20_000
/** A term in fewer documents than one in this many is evidence of little but chance. */
const RAREST = 300
/** Below this share of the strongest word's evidence, a word is left plain. */
const FAINTEST = 0.04

export interface WordsPicture extends PictureBase {
  readonly kind: 'words'
  readonly lists: readonly WordList[]
  /** Starts of training documents. The first is what the box starts with. */
  readonly examples: readonly string[]
  readonly typed: {
    readonly text: string
    readonly longest: number
    readonly pieces: readonly Piece[]
    readonly answer: Answer
  }
  readonly description: string
  readonly caption: string
}

interface Reading {
  readonly recipe: TextRecipe
  readonly evidence: Evidence
  readonly sides: readonly { readonly label: string; readonly paint: number }[]
}

async function sidesOf(source: ModelSource): Promise<Reading['sides']> {
  const { colouring, classColours } = await targetColouring(source)
  if (colouring.kind === 'classes')
    return classColours.map((paint) => ({ label: colouring.labels[paint], paint }))
  return ['lower', 'higher'].map((way, paint) => ({ label: `${way} ${colouring.name}`, paint }))
}

function tellingWords({ recipe, evidence, sides }: Reading): WordList[] {
  const { terms, documents, documentCounts } = recipe
  const fewest = Math.min(Math.ceil(documents / RAREST), 20)
  const [leads, favoured] = [new Float64Array(terms.length).fill(NaN), new Int32Array(terms.length)]
  for (let term = 0; term < terms.length; term++) {
    if (documentCounts[term] < fewest) continue
    const { side, lead } = leadOf(evidence.scores(term, evidence.usualValue(term), 1))
    leads[term] = lead || NaN
    favoured[term] = side
  }
  return sides.slice(0, MOST_LISTS).map(({ label, paint }, side) => ({
    title: label,
    paint,
    bars: largest(
      leads.map((lead, term) => (favoured[term] === side ? lead : NaN)),
      sides.length > 2 ? 8 : 17,
    ).map((term) => ({
      term: terms[term],
      parts: [{ value: leads[term], paint }],
      text: leadInWords(leads[term], evidence),
    })),
  }))
}

/** A term's evidence is shared equally among its occurrences, and among the words of each. */
async function colourWords(
  text: string,
  { recipe, evidence, sides }: Reading,
  { pacer }: ModelSource,
): Promise<Piece[]> {
  const { values, counts } = (await applyText(recipe, [text], pacer)).text
  const perOccurrence = new Map(
    Array.from(values.columns, (term, at) => [
      term,
      evidence.scores(term, values.values[at], counts.values[at]).map((score) => score / counts.values[at]),
    ]),
  )
  const index = indexOfTerms(recipe.terms)
  const words = wordsOf(text, recipe.analysis)
  const leads = words.map(({ terms }) => {
    const known = terms.flatMap(({ term, among }) => {
      const scores = perOccurrence.get(index.find(term, 0, term.length, false))
      return scores ? [scores.map((score) => score / among)] : []
    })
    return known.length > 0
      ? leadOf(sides.map((_, side) => known.reduce((sum, scores) => sum + scores[side], 0)))
      : undefined
  })
  // Among odds there is a natural unit, so a text of weak words stays pale.
  const strongest = leads.reduce((most, found) => Math.max(most, found?.lead ?? 0), Number(evidence.isOdds))
  return piecesOf(text, words, ({ terms }, at) => {
    if (!leads[at]) return terms.length > 0 ? { isUnknown: true } : undefined
    const { side, lead } = leads[at]
    if (!(lead > FAINTEST * strongest)) return undefined
    const { label, paint } = sides[side]
    return {
      mark: { paint, strength: lead / strongest, words: `${leadInWords(lead, evidence)} for ${label}` },
    }
  })
}

const firstTerms = new WeakMap<TextRecipe, number>()

function firstTermOf(preparation: Preparation, recipe: TextRecipe): number {
  const first =
    firstTerms.get(recipe) ?? featuresOf(preparation).findIndex(({ source }) => source === recipe.column)
  firstTerms.set(recipe, first)
  return first
}

/** Nothing, unless the model's score is a sum over its terms. */
export function wordsDrawer(source: ModelSource): (() => Promise<WordsPicture>) | undefined {
  const { model, view, table, remember } = source
  const { preparation, state } = model.data
  const texts = preparation.recipes.filter((recipe) => recipe.kind === 'text')
  const choice = viewChoice(
    view,
    'text',
    'Of',
    texts.map(({ column }) => column),
  )
  const recipe = texts[choice.options.indexOf(choice.value)]
  const evidence = evidenceOf(model, recipe, firstTermOf(preparation, recipe))
  if (!evidence) return undefined

  return async () => {
    const reading = { recipe, evidence, sides: await sidesOf(source) }
    // Each key pressed asks for the picture again.
    const known = await remember('telling words', recipe.column, () => new WeakMap<object, WordList[]>())
    const lists = known.get(model) ?? tellingWords(reading)
    known.set(model, lists)
    const starts = Array.from(
      spacedRows(table.rowCount, MOST_EXAMPLES),
      (row) => textAt(table.column(recipe.column), row) ?? '',
    )
    const examples = starts.map((start) => excerptOf(start, EXAMPLE_LENGTH)).filter(Boolean)
    const text = (typeof view.typed === 'string' ? view.typed : (examples.at(0) ?? '')).slice(
      0,
      LONGEST_TYPED,
    )
    const others = preparation.recipes.filter((other) => other !== recipe)
    // Naive Bayes over mixed columns can do without them, so that the words speak alone.
    const canOmit = 'parts' in (state as object)
    const omitted = Object.fromEntries(canOmit ? others.map(({ column }) => [column, null]) : [])
    const tried = isRecord(view.tried) ? view.tried : undefined
    const answer = await answerFor(model, table, { ...omitted, ...tried, [recipe.column]: text })
    const usually = canOmit ? 'left out' : 'held at typical values'
    const held = others.length > 0 ? ` The other columns are ${tried ? 'as in the tried row' : usually}.` : ''
    const firsts = lists
      .slice(0, 4)
      .flatMap(({ title, bars }) => (bars.length > 0 ? [`${quote(bars[0].term)} for ${title}`] : []))
    const hidden = reading.sides.length - lists.length
    return {
      kind: 'words',
      finding:
        firsts.length > 0
          ? `The most telling words are ${listWords(firsts)}.`
          : 'No word is evidence of anything.',
      choices: texts.length > 1 ? [choice] : [],
      lists,
      examples,
      typed: { text, longest: LONGEST_TYPED, pieces: await colourWords(text, reading, source), answer },
      description: model.description,
      caption:
        (evidence.isOdds
          ? '×10 means that a word raises the odds of its class tenfold.'
          : "A bar is a word's weight in the model.") +
        (hidden > 0 ? ` ${plural(hidden, 'class is', 'classes are')} not listed.` : '') +
        held,
    }
  }
}
