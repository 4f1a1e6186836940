// What the reader of someone else's notebook has yet to agree to. The worker does the holding.
import type { Cell, Notebook } from '../../notebook/document.ts'
import type { Guard } from '../../notebook/guard.ts'

function addressIn({ params }: Cell): string[] {
  return typeof params?.url === 'string' ? [params.url] : []
}

/** Addresses at one of the `origins` need no consent. */
export function guardFor({ cells }: Notebook, origins: readonly string[]): Guard {
  const isKnown = (address: string) => URL.canParse(address) && origins.includes(new URL(address).origin)
  return {
    addresses: cells.flatMap(addressIn).filter((address) => !isKnown(address)),
    cells: cells.map(({ id }) => id),
    isTimed: true,
  }
}

export function consentTo(cell: Cell, { addresses, cells }: Guard): Guard {
  return {
    addresses: addresses.filter((address) => !addressIn(cell).includes(address)),
    cells: cells.filter((id) => id !== cell.id),
    isTimed: false,
  }
}
