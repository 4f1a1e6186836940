import type { Notebook } from '../../notebook/document.ts'
import { engine } from '../engine.ts'
import { gatherFiles } from '../files.ts'
import type { FindFile } from '../files.ts'

/** Compressed. It makes a link of some 140,000 characters, which browsers take but many chat programs do not. */
export const MOST_LINKED_KB = 100
// No table compresses more than this, so a bigger one is not worth packing to find out.
const BEST_RATIO = 100

/** With `findFile`, the link carries the notebook's data, or fails if that is too big. */
export async function linkFor(notebook: Notebook, appUrl: string, findFile?: FindFile): Promise<string> {
  if (!findFile) return engine().linkTo(notebook, appUrl)
  const tooBig = new Error(
    `The data is over ${MOST_LINKED_KB} KB when compressed, which is too much for a link.`,
  )
  const gathered = await gatherFiles(notebook, findFile)
  if (gathered.files.size === 0) return engine().linkTo(gathered.notebook, appUrl)
  const bytes = [...gathered.files.values()].reduce((sum, { size }) => sum + size, 0)
  if (bytes > BEST_RATIO * MOST_LINKED_KB * 1000) throw tooBig
  const whole = await engine().pack(gathered)
  if (Object.values(whole.files ?? {}).join('').length * 0.75 > MOST_LINKED_KB * 1000) throw tooBig
  return engine().linkTo(whole, appUrl)
}
