/** What reports say, in English and Chinese. */
import type { Language, Wording } from "../base/wording.ts";

const vocabulary = {
  title: ["Conformance report", "一致性测试报告"],
  disclaimer: [
    "“Certified” is this suite's finding, not the exchange's.",
    "“认证通过”是本测试套件的结论，不代表交易所的认定。",
  ],

  certified: ["certified", "认证通过"],
  incomplete: ["incomplete", "未完整验证"],
  passed: ["passed", "通过"],
  failed: ["failed", "未通过"],
  warned: ["warned", "警告"],
  "not-run": ["not run", "未执行"],
  "not-applicable": ["not applicable", "不适用"],
  error: ["error", "出错"],
  unobservable: ["unobservable", "无法观测"],
  known: ["known failure", "已知失败"],
  must: ["must", "必须"],
  should: ["should", "建议"],

  gateway: ["gateway", "网关"],
  oms: ["OMS", "柜台"],
  both: ["both sides", "双方"],
  codec: ["codec", "编解码器"],
  vectors: ["vectors", "测试向量"],
  fuzz: ["fuzzing", "模糊测试"],
  audit: ["audit", "流量审计"],
  load: ["load", "压力测试"],

  report: ["Report", "报告"],
  verdict: ["Verdict", "结论"],
  cases: ["Cases", "用例"],
  requirements: ["Requirements", "规范要求"],
  none: ["none", "无"],
  rule: ["Rule", "规则"],
  basis: ["Basis", "依据"],
  side: ["Side", "违规方"],
  expected: ["Expected", "预期"],
  received: ["Received", "实际"],
  hint: ["Hint", "提示"],
  cause: ["Cause", "成因"],
  story: ["Story", "经过"],
  bytes: ["Bytes", "字节"],
  reason: ["Reason", "原因"],
  rerun: ["Rerun", "重跑"],
  stale: ["Stale baseline entries, which name no case or did not fail", "基线条目已失效（用例不存在或并未失败）"],

  target: ["Target", "被测对象"],
  started: ["Started, in China time", "开始时间（北京时间）"],
  duration: ["Duration", "耗时"],
  seed: ["Seed", "随机种子"],
  tool: ["Tested with", "测试工具"],
  edition: ["Edition", "接口版本"],
  document: ["Specification", "接口规范"],
  violated: ["Violated", "不符合项"],
  advice: ["Advice not followed", "未遵循的建议"],
  unproven: ["Not tested, or only in part", "未测或仅部分测试"],
  outOfScope: ["Declared out of scope", "已声明不适用"],
  unseen: ["Cannot be observed", "无法观测"],
  held: ["Held in the cases that ran", "在已执行的用例中符合"],
  byRequirement: ["Requirements and their cases", "规范要求及对应用例"],
  findings: ["Findings", "发现的问题"],
  consequences: ["Seen with it", "伴随现象"],
  also: ["Also", "伴随"],
  stopped: ["Not run", "未执行"],
  usersCases: [
    "The user's own cases, which prove none of the requirements",
    "用户自编用例（不作为规范要求的验证依据）",
  ],
  usersOwn: ["the user's own", "用户自编"],

  reach: ["What was tested", "测试范围"],
  reachNote: [
    "These are totals over all cases. The verdict says nothing of larger volumes, longer idle times, or the cases left out below.",
    "以下为全部用例的合计。结论不涵盖更大的业务量、更长的空闲时间，以及下列未执行或不适用的用例。",
  ],
  tested: ["Tested", "测试范围"],
  orders: ["orders", "申报"],
  reports: ["reports", "回报"],
  reconnects: ["reconnects", "重连"],
  restarts: ["restarts", "重启"],
  fieldsJudged: ["fields judged", "已核对字段"],
  idle: ["longest idle watch", "最长空闲观察"],

  firm: ["Firm", "单位"],
  system: ["System", "系统名称"],
  systemVersion: ["Version", "系统版本"],
  tester: ["Tester", "测试人"],
  approver: ["Approver", "审核人"],
  signOff: ["Sign-off", "签字确认"],
  name: ["Name", "姓名"],
  signature: ["Signature", "签字"],
  date: ["Date", "日期"],

  troubled: ["Cases that ended in error, or failed on no rule", "出错或因其他原因未通过的用例"],
  unplayed: ["Cases that did not run, and why", "未执行的用例及原因"],
  excluded: ["Cases that are out of scope, and why", "不适用的用例及原因"],
  replayed: [
    "Cases that were run again, since gatecert was held up or the operator asked, and what they had seemed to show",
    "因 gatecert 自身停顿或操作员要求而重新执行的用例，及其此前的表现",
  ],
  untested: ["Nothing in this run put it to the test.", "本次运行未触及该要求。"],
  evidence: ["Every case, with its evidence", "全部用例及证据"],
  legend: [
    "Below, Unknown stands for warned, Broken for error, and Skipped for not run or not applicable.",
    "下方列表中，“未知”表示警告，“损坏”表示出错，“跳过”表示未执行或不适用。",
  ],
  back: ["Back to the verdict", "返回结论"],

  diagram: ["Sequence diagram", "时序图"],
  transcript: ["Transcript", "报文记录"],
  log: ["Log of the system under test", "被测系统日志"],
  open: ["connects", "建立连接"],
  fin: ["closes (FIN)", "关闭连接 (FIN)"],
  reset: ["resets (RST)", "重置连接 (RST)"],
  pause: ["stops reading", "停止读取"],
  garbage: ["bytes that cannot be framed", "无法分帧的字节"],

  // `{}` stands for a value.
  more: ["and {} more", "另有 {} 个"],
  caseCount: ["{} of the cases, because of this", "{} 个用例因此未执行"],
  notChosen: ["Cases not chosen for this run: {}.", "本次运行未选中的用例：{} 个。"],
  watchedIn: ["A rule checked the traffic of {} of the cases.", "由常驻规则在 {} 个用例的报文中核对。"],
  times: ["{} times", "共 {} 次"],
  inCases: ["in {} cases", "涉及 {} 个用例"],
  offset: ["at offset {}", "偏移 {}"],
  entry: ["transcript entry {}", "报文记录第 {} 条"],
  heartbeats: ["{} heartbeats", "{} 条心跳"],
  omitted: ["{} entries left out", "省略 {} 条记录"],
  shortened: ["Shortened for this page. The whole is in {}.", "本页内容有删节，完整内容见 {}。"],
  unreadable: ["Cannot read {}", "无法读取 {}"],
} as const satisfies Record<string, readonly [en: string, zh: string]>;

export type Word = keyof typeof vocabulary;
export interface Say {
  (word: Word | Wording, value?: string | number): string;
  readonly language: Language;
}

export function speaker(language: Language): Say {
  const say = (word: Word | Wording, value?: string | number): string =>
    typeof word === "string"
      ? vocabulary[word][language === "en" ? 0 : 1].replace("{}", () => String(value))
      : word[language];
  return Object.assign(say, { language });
}
