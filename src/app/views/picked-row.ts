import { createContext } from 'react'

/** Told of the row that is clicked in a picture, while "Try a row" is open. */
export const PickedRowContext = createContext<((row: number) => void) | undefined>(undefined)
