// Prints how the built app does against its targets for responsiveness.
import { measurePage } from './page-targets.js'

const rows = await measurePage()
console.log('| Measure | Result | Target | Met |\n| --- | --- | --- | --- |')
for (const { measure, result, target, met } of rows)
  console.log(`| ${measure} | ${result} | ${target} | ${met ? 'yes' : 'no'} |`)
