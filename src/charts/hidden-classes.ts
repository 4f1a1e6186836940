// The classes that the reader has switched off in a picture's legend.
import { createContext, use, useMemo } from 'react'
import type { Colouring } from '../notebook/pictures/shapes.ts'
import type { RowTest } from './paint-points.ts'

export interface HiddenClasses {
  /** Of the colouring. */
  readonly name: string
  readonly labels: readonly string[]
}

export const HiddenClassesContext = createContext<
  readonly [HiddenClasses | undefined, (hidden: HiddenClasses) => void] | undefined
>(undefined)

export function useHiddenRows(colouring: Colouring | undefined): RowTest | undefined {
  const hidden = use(HiddenClassesContext)?.[0]
  return useMemo(() => {
    if (colouring?.kind !== 'classes' || colouring.name !== hidden?.name || hidden.labels.length === 0)
      return undefined
    const names = new Set(hidden.labels)
    const isHidden = Uint8Array.from(colouring.labels, (label) => Number(names.has(label)))
    const { codes } = colouring
    return (row) => codes[row] >= 0 && isHidden[codes[row]] === 1
  }, [colouring, hidden])
}
