// What can be done to a scatter plot, by whatever means it is asked for.
import { use, useRef, useState } from 'react'
import type { Dispatch, SetStateAction } from 'react'
import { insideLasso } from '../../charts/lasso.ts'
import type { Place } from '../../charts/lasso.ts'
import { middleOf, panned, scaled } from '../../charts/move-zoom.ts'
import { inView } from '../../charts/paint-points.ts'
import type { Scene } from '../../charts/scatter.tsx'
import { FIRST_TURN } from '../../charts/turn.ts'
import type { Turn } from '../../charts/turn.ts'
import { NO_ZOOM } from '../../charts/zoom.ts'
import type { Zoom } from '../../charts/zoom.ts'
import type { Cloud } from '../../notebook/pictures/shapes.ts'
import { download } from '../download.ts'
import { NotebookContext } from '../editor/context.ts'
import { titleOf } from '../editor/wiring.ts'
import { attempt } from '../notices.tsx'
import { explorerOf } from './use-selection.ts'
import type { Selecting } from './use-selection.ts'

const RADIANS_PER_PIXEL = 0.01

export interface ToolsProps {
  readonly scene: Scene
  /** The cloud before it was turned. */
  readonly given: Cloud
  readonly cellId: string
  readonly selecting: Selecting
  readonly showsLabels?: boolean
  readonly onPick: (row: number | undefined) => void
  readonly zoom: Zoom
  readonly setZoom: (change: (before: Zoom) => Zoom) => void
  readonly turn?: Turn
  readonly setTurn: Dispatch<SetStateAction<Turn | undefined>>
}

export function useCommands({ scene, given, cellId, selecting, setZoom, setTurn }: ToolsProps) {
  const store = use(NotebookContext)!
  const { frame, cloud, hover } = scene
  const [isBusy, setIsBusy] = useState(false)
  const [found, setFound] = useState<{ mark: string; row: number; rows: readonly number[] }>()
  const searches = useRef(0)
  const explorer = () => explorerOf(store.getState().session)
  const whileBusy = (work: () => Promise<void>) => {
    setIsBusy(true)
    void attempt(work).then(() => setIsBusy(false))
  }
  function changeZoom(change: (before: Zoom) => Zoom): void {
    hover(undefined)
    setZoom(change)
  }

  return {
    isBusy,
    /** While they are what is selected. */
    neighbours: found?.mark === selecting.mark ? found : undefined,
    zoomBy: (factor: number, at = middleOf(frame)) => changeZoom((zoom) => scaled(zoom, frame, factor, at)),
    pan: (by: Place) => changeZoom((zoom) => panned(zoom, frame, by)),
    turnBy([across, down]: Place): void {
      hover(undefined)
      setTurn(({ yaw, pitch } = FIRST_TURN) => ({
        yaw: yaw + across * RADIANS_PER_PIXEL,
        pitch: Math.min(Math.max(pitch + down * RADIANS_PER_PIXEL, -Math.PI / 2), Math.PI / 2),
      }))
    },
    reset(this: void): void {
      changeZoom(() => NO_ZOOM)
      setTurn(undefined)
    },
    selectLasso(path: readonly Place[], adds: boolean): void {
      const [isShown, isInside] = [inView(scene), insideLasso(path, scene)]
      selecting.select((row) => isInside(row) && isShown(row), 'in a lasso', undefined, adds)
    },
    selectShown: () => selecting.select(inView(scene), 'from the points in view'),
    selectClass(code: number, adds: boolean): void {
      if (cloud.colouring?.kind !== 'classes' || code < 0) return
      const { name, labels, codes } = cloud.colouring
      selecting.select((row) => codes[row] === code, `where ${name} is ${labels[code]}`, undefined, adds)
    },
    selectNeighbours(row: number): void {
      const search = ++searches.current
      whileBusy(async () => {
        const near = await (await explorer()).neighbours(cellId, row)
        if (!near || search !== searches.current) return
        const [rows, mark] = [new Set([row, ...near.rows]), `neighbours of ${row}`]
        selecting.select((other) => rows.has(other), near.words, mark)
        setFound({ mark, row, rows: near.rows })
      })
    },
    download: () =>
      whileBusy(async () => {
        const csv = await (await explorer()).pointsCsv(cellId, given, selecting.isSelected !== undefined)
        if (!csv) throw new Error('The picture is out of date. Download its points once it has been redrawn.')
        download(csv, `${titleOf(store.getState(), cellId)} points`, 'csv')
      }),
  }
}

export type Commands = ReturnType<typeof useCommands>
