// gatecert's driver protocol (docs/drivers.md): a JSON request a line, and its answer.
#pragma once

#include "oms.h"

// The string and number members of a request, at any depth. No name occurs twice, and no value has an escape.
inline Terms membersOf(const std::string& json) {
  Terms members;
  for (size_t open = json.find('"'); open != std::string::npos;) {
    const size_t close = json.find('"', open + 1);
    const size_t value = json.find_first_not_of(": ", close + 1);
    const bool quoted = json.at(value) == '"';
    const size_t start = value + quoted, end = json.find_first_of(quoted ? "\"" : ",{}", start);
    members[json.substr(open + 1, close - open - 1)] = json.substr(start, end - start);
    open = json.find('"', json.at(end) == '"' ? end + 1 : end);
  }
  return members;
}

// The members of the answer that follow its id.
inline std::string obey(const Terms& request, const Exchange& exchange, Book& book, Oms& oms) {
  const std::string op = request.at("op");
  if (op == "hello") return R"(,"supports":["place","cancel","view","logOut","logOn"])";
  if (op == "view") {
    const auto order = book.requests.find(request.at("ClOrdID"));
    if (order == book.requests.end()) return R"(,"status":"unknown","filled":"0")";
    const long long filled = order->second.filled;
    const std::string quantity = std::to_string(filled / 1000) + "." + std::to_string(1000 + filled % 1000).substr(1);
    return R"(,"status":")" + order->second.status + R"(","filled":")" + quantity + '"';
  }
  if (op == "place") book.enter(exchange.order(request));
  else if (op == "cancel") book.enter(exchange.cancel(book.requests.at(request.at("ClOrdID")).message));
  else if (op == "logOut") oms.session->logout();
  else if (op == "logOn") oms.session->logon();
  else return R"(,"error":"no such operation")";
  return "";
}

inline std::string answer(const std::string& line, const Exchange& exchange, Book& book, Oms& oms) {
  const Terms request = membersOf(line);
  const std::string id = R"({"id":)" + request.at("id");
  try {
    return id + obey(request, exchange, book, oms) + "}";
  } catch (const std::out_of_range&) {
    return id + R"(,"error":"a member is missing, or the order is unknown"})";
  }
}
