/** The overview's style. Allure sets `data-theme` on the root. */
export const STYLE = `
html, body { height: auto !important; overflow: visible !important; }
#app { height: 100vh; position: relative; }
#allure-app-loader { display: none !important; }
#gatecert, #gatecert-back { --ink: #0f172a; --faint: #5b6779; --line: #e2e8f0; --card: #fff; --link: #1d4ed8;
  font: 14px/1.5 system-ui, sans-serif; color: var(--ink); }
[data-theme=dark] :is(#gatecert, #gatecert-back) { --ink: #e5e9f0; --faint: #9aa6b8; --line: #384152; --card: #1c212b; --link: #8ab4ff; }
#gatecert { max-width: 968px; box-sizing: border-box; margin: 0 auto; padding: 28px 24px 12px; overflow-wrap: anywhere; }
#gatecert-back { display: none; padding: 0 16px; line-height: 36px; color: var(--link); text-decoration: none; }
.gatecert-case #gatecert { display: none; }
.gatecert-case #gatecert-back { display: block; }
.gatecert-case #app { height: calc(100vh - 36px); }
#gatecert :is(h1, h2, h3, h4, p, dl, dd, ul) { margin: 0; padding: 0; }
#gatecert :is(h1, h2, h3, h4, b) { font-weight: 650; }
#gatecert h1 { font-size: 26px; }
#gatecert h2 { font-size: 20px; }
#gatecert :is(h3, h4) { font-size: 14px; }
#gatecert article > h3 { margin: 18px 0 6px; font-size: 16px; }
#gatecert a { color: var(--link); text-decoration: none; margin-right: 8px; }
#gatecert a[title] { display: inline-block; font-size: 12.5px; }
#gatecert a:hover { text-decoration: underline; }
#gatecert :is(.faint, dt) { color: var(--faint); font-size: 12.5px; font-weight: 400; }
#gatecert :is(.passed, .certified) { --tone: #15803d; }
#gatecert .failed { --tone: #c81e1e; }
#gatecert :is(.error, .incomplete) { --tone: #b45309; }
#gatecert .warned { --tone: #9333ea; }
#gatecert .not-run { --tone: #0e7490; }
#gatecert .not-applicable { --tone: #64748b; }
#gatecert .unobservable { --tone: #a8b3c4; }
#gatecert .index { list-style: none; margin-top: 14px; display: grid; gap: 6px; }
#gatecert .badge { display: inline-block; min-width: 132px; box-sizing: border-box; padding: 2px 12px; border-radius: 6px; text-align: center;
  background: var(--tone); color: #fff; text-transform: uppercase; letter-spacing: .04em; }
#gatecert article { margin: 18px 0 26px; padding: 20px 24px 10px; background: var(--card);
  border: 1px solid var(--line); border-top: 4px solid var(--tone); border-radius: 10px; }
#gatecert header { display: flex; flex-wrap: wrap; gap: 16px; align-items: center; }
#gatecert header .badge { font-size: 22px; padding: 4px 18px; }
#gatecert .label { margin-bottom: 14px; padding: 8px 14px; border-radius: 6px; background: #fef3c7; color: #713f12; font-weight: 650; }
#gatecert .reason { margin-top: 10px; font-size: 15px; }
#gatecert :is(dl, .meters) { display: grid; gap: 10px 32px; margin: 18px 0; }
#gatecert .settings { grid-template-columns: repeat(auto-fit, minmax(190px, 1fr)); }
#gatecert .settings > :nth-child(-n + 2) { grid-column: span 2; }
#gatecert .figures { display: flex; flex-wrap: wrap; margin: 12px 0; }
#gatecert .figures dd { font-size: 16px; font-weight: 650; }
#gatecert .finding { margin: 10px 0 16px; padding-left: 14px; border-left: 3px solid var(--tone); }
#gatecert .finding dl { grid-template-columns: max-content minmax(0, 1fr); gap: 3px 16px; margin: 4px 0; align-items: baseline; }
#gatecert .finding details { border: 0; }
#gatecert .signatures { margin-bottom: 26px; }
#gatecert .signatures :is(th, td) { padding: 8px 12px; border: 1px solid var(--faint); text-align: left; vertical-align: middle; }
#gatecert .signatures td { height: 32px; }
#gatecert .signatures table { margin-top: 8px; }
#gatecert .meters { grid-template-columns: repeat(auto-fit, minmax(300px, 1fr)); }
#gatecert .bar { display: flex; gap: 2px; height: 10px; margin: 6px 0; border-radius: 5px; overflow: hidden; }
#gatecert .bar i { background: var(--tone); min-width: 4px; }
#gatecert .count { margin-right: 10px; font-size: 13px; white-space: nowrap; }
#gatecert :is(.count, summary b, a[title])::before { content: "●"; margin-right: 4px; color: var(--tone); }
#gatecert a.passed::before { content: "✓"; }
#gatecert a:is(.failed, .error)::before { content: "✗"; }
#gatecert a.warned::before { content: "!"; }
#gatecert a:is(.not-run, .not-applicable)::before { content: "○"; }
#gatecert details { border-top: 1px solid var(--line); }
#gatecert summary { display: list-item; padding: 8px 0; cursor: pointer; font-weight: 600; }
#gatecert summary b { margin-left: 8px; }
#gatecert table { width: 100%; border-collapse: collapse; table-layout: fixed; }
#gatecert td { padding: 8px 16px; vertical-align: top; border-top: 1px dashed var(--line); }
@page { size: A4; margin: 16mm 14mm; @bottom-center { content: counter(page) " / " counter(pages); font: 9pt sans-serif; } }
@media print {
  html, body { background: #fff !important; }
  #app, #gatecert .on-screen, .gatecert-case #gatecert-back { display: none; }
  :root:root #gatecert { --ink: #000; --faint: #444; --line: #bbb; --card: #fff; --link: #000;
    display: block; max-width: none; padding: 0 1px; font-size: 12px; print-color-adjust: exact; }
  #gatecert :is(.faint, dt, a[title]) { font-size: 10.5px; }
  #gatecert article { padding: 12px 0 0; border-width: 4px 0 0; border-radius: 0; }
  #gatecert article + article { break-before: page; }
  #gatecert details td { padding: 4px 12px 4px 0; }
  #gatecert summary { list-style: none; }
  #gatecert :is(tr, dl, .signatures) { break-inside: avoid; }
  #gatecert :is(h2, h3, h3 + p, h4, summary) { break-after: avoid; }
}
`;
