export const STYLE = `
:root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --text: #1c2128; --dim: #5d6773; --rule: #dfe3e8;
  --track: #e7eaee; --part: #c3d4ee; --accent: #2563c9; --fine: #1a7f4b; --warn: #9a6400; --bad: #c62f35 }
@media (prefers-color-scheme: dark) {
  :root { --page: #11151b; --card: #1a2029; --text: #e4e8ee; --dim: #98a3b1; --rule: #2b333f;
    --track: #2a323e; --part: #35496b; --accent: #6ea3f7; --fine: #4cc38a; --warn: #e8b04a; --bad: #f4777c }
}
* { box-sizing: border-box }
body { margin: 0 auto; max-width: 68rem; padding: 1.5rem 1rem; background: var(--page); color: var(--text);
  font: 0.9rem/1.5 system-ui, sans-serif; font-variant-numeric: tabular-nums; overflow-wrap: anywhere }
header { display: flex; flex-wrap: wrap; gap: 0.5rem 1.5rem; align-items: center; justify-content: space-between; margin-bottom: 1rem }
h1 { margin: 0; font-size: 1.6rem; line-height: 1.25 }
h2 { margin: 0 0 0.6rem; color: var(--dim); font-size: 0.72rem; letter-spacing: 0.08em; text-transform: uppercase }
p { margin: 0.3rem 0 }
a { color: var(--accent) }
nav { display: flex; flex-wrap: wrap; gap: 1rem; align-items: center }
main { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)) }
footer { margin-top: 1rem; text-align: center }
.card { min-width: 0; padding: 1rem 1.1rem; border: 1px solid var(--rule); border-radius: 0.6rem; background: var(--card) }
.wide { grid-column: 1 / -1 }
.dim, dt { color: var(--dim) }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.15rem 1.2rem; margin: 0 }
dd { margin: 0 }
.gauge:not(:last-child) { margin-bottom: 0.75rem }
.line { display: flex; gap: 1rem; justify-content: space-between }
.line > :last-child { flex: none }
.part { padding-left: 0.9rem }
.bar { position: relative; height: 0.5rem; margin: 0.25rem 0; overflow: hidden; border-radius: 0.25rem; background: var(--track) }
.bar i { display: block; height: 100%; background: currentColor }
.bar .fine { color: var(--accent) }
.strip { height: 0.9rem }
.strip b { position: absolute; height: 100%; min-width: 3px; border-right: 1px solid var(--card); background: var(--part) }
.fine { color: var(--fine) } .warn { color: var(--warn) } .bad { color: var(--bad) }
.badge { display: inline-block; padding: 0 0.6rem; border: 1px solid; border-radius: 1rem; font-size: 0.8rem; font-weight: 600 }
.findings { margin: 0 0 0.6rem; padding: 0; list-style: none }
.findings li { display: flex; flex-wrap: wrap; gap: 0 0.8rem; align-items: baseline; padding: 0.3rem 0; border-bottom: 1px solid var(--rule) }
.findings .badge { width: 5.2rem; text-align: center }
.findings li > :nth-child(2) { flex: 1 1 12rem }
.collectors { columns: 18rem; column-gap: 2rem; margin: 0 0 0.6rem; padding: 0; list-style: none; font-size: 0.82rem }
.collectors li { display: grid; grid-template-columns: 1rem 1fr auto 4rem; align-items: center; padding: 0.1rem 0;
  border-bottom: 1px solid var(--rule); break-inside: avoid }
.collectors .dim { text-align: right }
.dot { width: 0.5rem; height: 0.5rem; border-radius: 50%; background: currentColor }
`;
