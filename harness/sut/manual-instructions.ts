/** What an operator is asked to do, for each of a driver's operations. */
import { say, type Wording } from "../base/wording.ts";
import type { JsonTerms } from "../protocols/terms-json.ts";
import type { Role } from "../wire/schema.ts";

type Instruction = (request: JsonTerms) => Wording;

export function shown(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

function terms(order: unknown): string {
  return Object.entries(order ?? {})
    .filter(([, value]) => value !== "")
    .map(([name, value]) => `${name} ${shown(value)}`)
    .join(", ");
}

export const instructions: Readonly<Record<Role, Readonly<Record<string, Instruction>>>> = {
  oms: {
    place: ({ order }) => say(`Place this order: ${terms(order)}.`, `请申报以下委托：${terms(order)}。`),
    cancel: ({ ClOrdID }) => say(`Cancel order ${shown(ClOrdID)}.`, `请撤销委托 ${shown(ClOrdID)}。`),
    logOut: () => say("Make the OMS log out.", "请让柜台注销。"),
    logOn: () => say("The OMS has not connected by itself. Make it connect.", "柜台未自动连接，请手动连接。"),
    restart: () =>
      say("Stop the OMS and start it again, keeping its stored state.", "请重启柜台，并保留已存储的数据。"),
  },
  gateway: {
    setState: ({ state }) =>
      say(`Put the platform in the state ${shown(state)}.`, `请将平台状态置为 ${shown(state)}。`),
    openCallAuction: () => say("Open the platform for a call auction.", "请让平台进入集合竞价。"),
    publish: ({ feed }) => say(`Have the gateway publish ${shown(feed)}.`, `请让网关发布 ${shown(feed)}。`),
    setResend: ({ service }) =>
      say(
        `Make the best answer that a resend request can get: ${shown(service)}.`,
        `请将重传请求所能得到的最好应答设为：${shown(service)}。`,
      ),
    closeDay: () => say("Close the trading day.", "请执行闭市。"),
    setBusiness: ({ BizID, open }) =>
      say(
        `${open ? "Open" : "Close"} the business ${shown(BizID)}, and leave the platform open.`,
        `请${open ? "开放" : "关闭"}业务 ${shown(BizID)}，平台保持开放。`,
      ),
    setBackEnd: ({ up }) =>
      say(
        `${up ? "Restore" : "Drop"} the gateway's link to the trading system.`,
        `请${up ? "恢复" : "断开"}网关与交易系统的连接。`,
      ),
    fill: ({ BizPbu, ClOrdID, quantity }) =>
      say(
        `Fill ${shown(quantity)} of order ${shown(ClOrdID)} of PBU ${shown(BizPbu)}, at its own price.`,
        `请让 PBU ${shown(BizPbu)} 的委托 ${shown(ClOrdID)} 按委托价成交 ${shown(quantity)}。`,
      ),
    placeElsewhere: ({ Pbu, order }) =>
      say(
        `Through the gateway where PBU ${shown(Pbu)} is logged on, place: ${terms(order)}.`,
        `请通过 PBU ${shown(Pbu)} 登录的网关申报：${terms(order)}。`,
      ),
  },
};
