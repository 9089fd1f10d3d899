/** `gatecert`. Whatever is exported here keeps working in every later release (docs/library.md). */
export { a, accepted, answerTo, anyReject, cancelled, logout, orderReject, trade } from "../scenario/expectations.ts";
export { mockGateway, mockOms } from "./mocks.ts";
export type { MockOptions } from "./options.ts";
export type { GatewaySteps, OmsSteps } from "./steps.ts";
export { gatewayCase, omsCase } from "./user-case.ts";
