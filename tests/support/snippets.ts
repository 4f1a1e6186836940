import { readFileSync } from 'node:fs'

/** The code blocks in one language on a page of the manual. */
export function snippetsIn(page, language) {
  const blocks = readFileSync(`docs/${page}.md`, 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms)
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2])
}
