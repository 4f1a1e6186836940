/** The places from 0 to `count` − 1 that pass a test. Many times quicker than a typed array's `filter`. */
export function placesWhere(count: number, passes: (place: number) => boolean): Int32Array {
  const places = new Int32Array(count)
  let found = 0
  for (let place = 0; place < count; place++) if (passes(place)) places[found++] = place
  return places.slice(0, found)
}

/** `places` may not repeat. */
export function itemsAt<Items extends Int32Array | Float64Array>(items: Items, places: Int32Array): Items {
  const picked = items.slice(0, places.length) as Items
  for (let at = 0; at < places.length; at++) picked[at] = items[places[at]]
  return picked
}
