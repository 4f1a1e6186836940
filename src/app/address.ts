// What the part after "#" in the app's address can say.

export type Address =
  | { readonly kind: 'home' }
  | { readonly kind: 'device' }
  | { readonly kind: 'saved'; readonly id: string }
  | { readonly kind: 'link' }
  | { readonly kind: 'frame'; readonly settings: URLSearchParams }

export function currentAddress(): Address {
  const settings = new URLSearchParams(location.hash.slice(1))
  if (settings.has('nb')) return settings.has('embed') ? { kind: 'frame', settings } : { kind: 'link' }
  if (settings.has('device')) return { kind: 'device' }
  const id = settings.get('notebook')
  return id ? { kind: 'saved', id } : { kind: 'home' }
}

/** Puts a saved notebook in the address bar, or else the first screen, so that a reload and Back work. */
export function showAddress(savedId: string | undefined, how: 'push' | 'replace'): void {
  const hash = savedId === undefined ? '' : `#notebook=${savedId}`
  if (location.hash !== hash) history[`${how}State`](null, '', location.pathname + location.search + hash)
}
