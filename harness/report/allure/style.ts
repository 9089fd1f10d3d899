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
#gatecert :is(h1, h2, h3, p, dl, dd, ul) { margin: 0; padding: 0; }
#gatecert :is(h1, h2, h3, b) { font-weight: 650; }
#gatecert h1 { font-size: 26px; }
#gatecert h2 { font-size: 20px; }
#gatecert h3 { font-size: 14px; }
#gatecert a { color: var(--link); text-decoration: none; margin-right: 8px; }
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
#gatecert dl { grid-template-columns: repeat(auto-fit, minmax(240px, 1fr)); }
#gatecert .meters { grid-template-columns: repeat(auto-fit, minmax(300px, 1fr)); }
#gatecert .bar { display: flex; gap: 2px; height: 10px; margin: 6px 0; border-radius: 5px; overflow: hidden; }
#gatecert .bar i { background: var(--tone); min-width: 4px; }
#gatecert .count { margin-right: 10px; font-size: 13px; white-space: nowrap; }
#gatecert :is(.count, summary b)::before { content: "●"; margin-right: 4px; color: var(--tone); }
#gatecert details { border-top: 1px solid var(--line); }
#gatecert summary { display: list-item; padding: 8px 0; cursor: pointer; font-weight: 600; }
#gatecert summary b { margin-left: 8px; }
#gatecert table { width: 100%; border-collapse: collapse; table-layout: fixed; }
#gatecert td { padding: 8px 16px; vertical-align: top; border-top: 1px dashed var(--line); }
@media print { #app { display: none; } #gatecert { print-color-adjust: exact; } #gatecert tr { break-inside: avoid; } }
`;
