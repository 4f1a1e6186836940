/** A name that is safe on any system, stays in its folder and is not among `taken`, which gains it. */
export function fileNameOf(wanted: string, taken: Set<string>): string {
  const safe = wanted.replaceAll(/[\\/:*?"<>|\p{Cc}]+/gu, '_').replace(/^\.+/, '') || 'data'
  let name = safe
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${count}-${safe}`
  taken.add(name.toLowerCase())
  return name
}
