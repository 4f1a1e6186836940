import type { PictureBase } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import type { ModelSource } from '../source.ts'
import type { WordsPicture } from './picture.ts'

const SHOWINGS = ['Words', 'Plot']

/** A model of text starts on its words, and offers its usual picture. */
export function withWords<State, Usual extends PictureBase>(
  usual: (source: ModelSource<State>) => Promise<Usual>,
) {
  return async (source: ModelSource<State>): Promise<Usual | WordsPicture> => {
    if (!source.model.data.preparation.recipes.some(({ kind }) => kind === 'text')) return usual(source)
    const draw = (await import('./picture.ts')).wordsDrawer(source)
    if (!draw) return usual(source)
    const showing = viewChoice(source.view, 'showing', 'Show', SHOWINGS)
    const picture = await (showing.value === SHOWINGS[0] ? draw() : usual(source))
    return { ...picture, choices: [showing, ...(picture.choices ?? [])] }
  }
}
