// What makes a scatter plot explorable. It loads after the picture, and lies over it.
import { useEffect, useId, useState } from 'react'
import { ClassLabels } from '../../charts/class-labels.tsx'
import type { Place } from '../../charts/lasso.ts'
import { DEEPEST_ZOOM } from '../../charts/move-zoom.ts'
import { Rings, Spokes } from '../../charts/overlays.tsx'
import { nearestRow } from '../../charts/paint-points.ts'
import { Clipped } from '../../charts/scatter.tsx'
import { FIRST_TURN } from '../../charts/turn.ts'
import { TurnedAxes } from '../../charts/turned-axes.tsx'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/scatter-tools.css?inline'
import { Toolbar } from './toolbar.tsx'
import type { Tool } from './toolbar.tsx'
import { useCommands } from './use-commands.ts'
import type { ToolsProps } from './use-commands.ts'
import { useGestures } from './use-gestures.ts'
import type { Drag } from './use-gestures.ts'
import { KEYS_HELP, useKeys, ZOOM_STEP } from './use-keys.ts'

export { stagedPainter } from '../../charts/paint-in-stages.ts'
export { turning } from '../../charts/turn.ts'

addStyles(css)

const WHEEL_PIXELS_TO_DOUBLE = { wheel: 240, pinch: 70 }
const LONGEST_PINCH_STEP = 40
const STILL_AFTER_MS = 150
const LABEL_SLOP = 4

type Mode = 'lasso' | 'neighbours'

/** Labels let the pointer through to the points beneath, so a click on one is found by its place. */
function codeOfLabelAt(area: Element, { clientX: x, clientY: y }: PointerEvent): number | undefined {
  const label = [...area.querySelectorAll<SVGElement>('.class-label[data-code]')].find((text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect()
    return x > left - LABEL_SLOP && x < right + LABEL_SLOP && y > top - LABEL_SLOP && y < bottom + LABEL_SLOP
  })
  return label && Number(label.dataset.code)
}

export function ScatterTools(props: ToolsProps) {
  const { scene, given, selecting, zoom, turn = FIRST_TURN, setTurn } = props
  const { cloud, frame, isHidden, hover } = scene
  const [focusable, setFocusable] = useState<HTMLElement | null>(null)
  const [mode, setMode] = useState<Mode>()
  const [hasLabels, setHasLabels] = useState(props.showsLabels ?? false)
  const lassoState = useState<readonly Place[]>([])
  const [lasso, setLasso] = lassoState
  const commands = useCommands(props)
  const { cursor, onKeyDown, hideCursor } = useKeys(props, commands, lassoState)
  const [showsHelp, setShowsHelp] = useState(false)
  const helpId = useId()
  const area = focusable?.parentElement
  const isZoomed = zoom.scale > 1
  const canMove = isZoomed || given.z !== undefined
  const adds = ({ ctrlKey, metaKey }: PointerEvent) => ctrlKey || metaKey

  const isSampled = cloud.order !== undefined && cloud.order.length < cloud.x.length
  useEffect(() => {
    const timer = isSampled
      ? setTimeout(() => setTurn({ ...turn, isStill: true }), STILL_AFTER_MS)
      : undefined
    return () => clearTimeout(timer)
  }, [isSampled, turn, setTurn])

  function lassoFrom(start: Place): Drag {
    const path = [start]
    return {
      move(to) {
        path.push(to)
        setLasso([...path])
      },
      end(event) {
        setLasso([])
        if (event) commands.selectLasso(path, adds(event))
      },
    }
  }

  useGestures(area, {
    press() {
      hideCursor()
      focusable?.focus({ preventScroll: true, focusVisible: false } as FocusOptions)
      setShowsHelp(false)
    },
    drag(from, event) {
      hover(undefined)
      const isIdle = !canMove && event.pointerType !== 'touch'
      if (mode === 'lasso' || event.shiftKey || adds(event) || isIdle) return lassoFrom(from)
      return { move: (_, by) => (given.z && !event.altKey ? commands.turnBy(by) : commands.pan(by)) }
    },
    pinch(factor, at, by) {
      commands.zoomBy(factor, at)
      commands.pan(by)
    },
    // A bare wheel scrolls the page until the plot has been clicked, and when there is no further to zoom out.
    wheel(pixels, at, { ctrlKey, metaKey }) {
      if (!ctrlKey && !metaKey && !(focusable?.matches(':focus') && (isZoomed || pixels < 0))) return false
      const isPinch = ctrlKey && Math.abs(pixels) < LONGEST_PINCH_STEP
      commands.zoomBy(2 ** (-pixels / WHEEL_PIXELS_TO_DOUBLE[isPinch ? 'pinch' : 'wheel']), at)
      return true
    },
    tap(at, event) {
      const row = nearestRow(scene, ...at)
      const code = mode === 'neighbours' ? undefined : codeOfLabelAt(area!, event)
      if (code !== undefined) commands.selectClass(code, adds(event))
      else if (row !== undefined && mode === 'neighbours') commands.selectNeighbours(row)
      else {
        if (row === undefined && selecting.isSelected && !adds(event)) selecting.clear()
        return false
      }
      return true
    },
  })

  const switchOf = (own: Mode) => ({ isOn: mode === own, run: () => setMode(mode === own ? undefined : own) })
  const labelSwitch: Tool = {
    icon: 'labels',
    label: 'Labels',
    tip: 'click one to select its class',
    isOn: hasLabels,
    run: () => setHasLabels(!hasLabels),
  }
  const tools: Tool[] = [
    { icon: 'lasso', label: 'Lasso', tip: 'or drag with Shift. Ctrl or ⌘ adds', ...switchOf('lasso') },
    { icon: 'all', label: 'Select the points in view', run: commands.selectShown },
    {
      icon: 'neighbours',
      label: 'Neighbours',
      tip: 'click a point to find the rows most like it',
      ...switchOf('neighbours'),
    },
    ...(cloud.colouring?.kind === 'classes' ? [labelSwitch] : []),
    {
      icon: 'in',
      label: 'Zoom in',
      tip: 'or pinch, or scroll with Ctrl',
      isDisabled: zoom.scale === DEEPEST_ZOOM,
      run: () => commands.zoomBy(ZOOM_STEP),
    },
    { icon: 'out', label: 'Zoom out', isDisabled: !isZoomed, run: () => commands.zoomBy(1 / ZOOM_STEP) },
    {
      icon: 'reset',
      label: 'Reset the view',
      isDisabled: !isZoomed && turn.yaw === FIRST_TURN.yaw && turn.pitch === FIRST_TURN.pitch,
      run: commands.reset,
    },
    { icon: 'download', label: 'Download the points as CSV', run: commands.download },
  ]
  const { left, right, top, bottom, width, height } = frame
  const { row, rows } = commands.neighbours ?? {}
  const corners = cursor && lasso.length > 0 ? [...lasso, cursor] : lasso
  return (
    <>
      <svg className="plot-marks" width={width} height={height} aria-hidden="true">
        {given.z && <TurnedAxes cloud={given} frame={frame} turn={turn} />}
        {row !== undefined && rows && selecting.isSelected && !isSampled && (
          <Clipped frame={frame}>
            <Spokes {...{ frame, cloud, rows }} from={[cloud.x[row], cloud.y[row]]} />
            <Rings {...{ frame, cloud }} rows={[row]} />
          </Clipped>
        )}
        {hasLabels && <ClassLabels {...{ cloud, frame, isHidden }} />}
        {corners.length > 0 && <path className="lasso" d={`M${corners.join('L')}Z`} />}
        {cursor && <path className="outline" d={`M${cursor.join()}m-10 0h6m8 0h6m-10-10v6m0 8v6`} />}
      </svg>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- an application handles its own keys */}
      <div
        ref={setFocusable}
        className="plot-keys"
        style={{ left, top, width: right - left, height: bottom - top }}
        role="application"
        aria-label="Scatter plot"
        aria-describedby={helpId}
        aria-busy={commands.isBusy || isSampled}
        data-no-export
        data-mode={mode ?? (canMove ? 'move' : undefined)}
        data-holds-touch={mode === 'lasso' || isZoomed || undefined}
        // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- and so must take the focus
        tabIndex={0}
        onFocus={() => setShowsHelp(true)}
        onKeyDown={(event) => {
          setShowsHelp(false)
          onKeyDown(event)
        }}
        onBlur={() => {
          hideCursor()
          hover(undefined)
          setLasso([])
        }}
      >
        <p id={helpId} hidden={!showsHelp}>
          {KEYS_HELP}
        </p>
      </div>
      <Toolbar tools={tools} />
    </>
  )
}
