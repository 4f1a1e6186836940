import { useMemo, useState } from 'react'
import { Sized } from '../../../charts/sized.tsx'
import { shapeFromPreorder } from '../../../core/preorder.ts'
import { KEY_OPERATIONS, TRAVERSALS } from '../../../core/search-tree-terms.ts'
import { plural } from '../../../core/words.ts'
import type { KeyTreesPicture } from '../../../notebook/pictures/search-trees.ts'
import type { Scene } from '../../../notebook/steps/search-trees/narrator.ts'
import { useNotebook } from '../../editor/context.ts'
import { setValues } from '../../editor/edits.ts'
import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/search-trees.css?inline'
import { useParams } from '../cluster-panes.tsx'
import { ViewChoices } from '../parts.tsx'
import { ReplayBar, useReplay } from '../replay.tsx'
import type { ViewProps } from '../view-props.ts'
import { KeyTree } from './key-tree.tsx'

addStyles(css)

const NAMES = ['Plain', 'Balanced (AVL)']

const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1)

function levelsOf({ preorder }: Scene): number {
  return shapeFromPreorder(preorder).reduce((most, { depth }) => Math.max(most, depth + 1), 0)
}

interface BarProps extends Pick<ViewProps<KeyTreesPicture>, 'picture' | 'cellId'> {
  readonly typed: string
  readonly setTyped: (text: string) => void
}

/** Each button adds a line to the cell's operations. */
function OperationBar({ picture: { column, holdsNumbers }, cellId, typed, setTyped }: BarProps) {
  const [{ operations }] = useParams(cellId)
  const edit = useNotebook((state) => state.edit)
  const earlier = typeof operations === 'string' ? operations.trimEnd() : ''
  const add = (line: string) =>
    edit((context) =>
      setValues(context, cellId, 'params', { operations: earlier ? `${earlier}\n${line}` : line }),
    )
  const key = typed.trim()
  const isKey = key !== '' && !(holdsNumbers && Number.isNaN(Number(key)))
  return (
    <>
      <div role="group" aria-label="Operations on a key">
        <input
          type="text"
          aria-label="Key"
          aria-invalid={key !== '' && !isKey}
          placeholder={holdsNumbers ? 'A number' : column}
          autoComplete="off"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        {KEY_OPERATIONS.map((verb) => (
          <button key={verb} disabled={!isKey} onClick={() => add(`${verb} ${key}`)}>
            {capitalised(verb)}
          </button>
        ))}
      </div>
      <div role="group" aria-label="Traversals">
        {TRAVERSALS.map((order) => (
          <button key={order} onClick={() => add(order)}>
            {capitalised(order).replace('order', '-order')}
          </button>
        ))}
      </div>
    </>
  )
}

export default function KeyTreesView(props: ViewProps<KeyTreesPicture>) {
  const { picture, cellId } = props
  const { chapters, labels, finding } = picture
  const [typed, setTyped] = useState('')
  const titles = chapters.map(({ title }, index) => (index === 0 ? title : `${index}. ${title}`))
  // A choice lasts until the operations change, and then the latest is shown.
  const [choice, setChoice] = useState({ among: '', title: '' })
  const among = titles.join('\n')
  const chosen = choice.among === among ? titles.indexOf(choice.title) : titles.length - 1
  const { frames, listsTrail } = chapters[chosen]
  const replay = useReplay(frames.length, {
    story: titles[chosen],
    autoplays: true,
    frameMs: 650,
    longestMs: 12_000,
  })
  const frame = Math.min(replay.frame, frames.length - 1)
  const levels = useMemo(() => Math.max(...frames.flat().map(levelsOf)), [frames])
  return (
    <>
      <div className="key-bar" data-no-export>
        <OperationBar {...{ picture, cellId, typed, setTyped }} />
      </div>
      <div className="key-trees">
        {frames[frame].map((scene, side) => (
          <div key={NAMES[side]} className="pane" role="group" aria-label={NAMES[side]}>
            <p>
              <strong>{NAMES[side]}</strong> <span className="muted">{plural(levelsOf(scene), 'level')}</span>
            </p>
            <Sized>
              {(size) => (
                <KeyTree {...{ size, scene, labels, levels }} name={NAMES[side]} onPick={setTyped} />
              )}
            </Sized>
            <p className="key-words" role="region" tabIndex={0} aria-label={`${NAMES[side]}: this step`}>
              <span>
                {scene.words}{' '}
                {listsTrail &&
                  scene.trail
                    .slice(0, scene.passed)
                    .map((key) => labels[key])
                    .join(', ')}
              </span>
            </p>
          </div>
        ))}
      </div>
      <figcaption className="view-bar">
        <strong>{finding}</strong>
        {chapters.length > 1 && (
          <ViewChoices
            {...props}
            picture={{
              finding,
              choices: [{ key: 'title', label: 'Show', value: titles[chosen], options: titles }],
            }}
            setView={({ title }) => setChoice({ among, title: title as string })}
          />
        )}
      </figcaption>
      <ReplayBar {...{ cellId, replay }} label={`step ${frame + 1} of ${frames.length}`} />
    </>
  )
}
