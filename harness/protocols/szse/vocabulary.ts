/** The fields that SZSE's businesses add to a request and to a report. */
export type ShenzhenRequestValues = {
  OrdCnfmID: string;
  StopPx: bigint;
  MinQty: bigint;
  MaxPriceLevels: number;
  CoveredOrUncovered: number;
  QuoteType: number;
  ConfirmID: string;
  ShareProperty: string;
  ExpirationDays: number;
  ExpirationType: number;
  CounterpartyPBUID: string;
  TradeReportType: number;
  TradeHandlingInstr: string;
  DesignationInstruction: string;
  TransfereePBUID: string;
  VotingProposal: number;
  VotingPreference: string;
};

export type ShenzhenReportValues = {
  ExecID: string;
  MaturityDate: number;
  TrdRptStatus: number;
  TradeReportTransType: number;
  Securities: readonly {
    UnderlyingSecurityID: string;
    UnderlyingSecurityIDSource: string;
    DeliveryQty: bigint;
    SubstCash: bigint;
  }[];
};
