// quickfix DICTIONARY FRAME MILLISECONDS: parses the frame over and over, then prints the rate and what it read, as JSON.
#include <quickfix/DataDictionary.h>
#include <quickfix/Message.h>

#include <chrono>
#include <iomanip>
#include <iostream>

static void print(const FIX::FieldMap& fields, const FIX::DataDictionary& dictionary) {
  const char* comma = "{";
  for (const auto& field : fields) {
    const int tag = field.getTag();
    std::string name;
    dictionary.getFieldName(tag, name);
    std::cout << comma << std::quoted(name) << ':';
    comma = ",";
    if (!fields.hasGroup(tag)) {
      std::cout << std::quoted(field.getString());
      continue;
    }
    for (size_t entry = 1; entry <= fields.groupCount(tag); entry++) {
      std::cout << (entry == 1 ? '[' : ',');
      print(fields.getGroupRef(entry, tag), dictionary);
    }
    std::cout << ']';
  }
  std::cout << '}';
}

int main(int, char** argv) {
  using Clock = std::chrono::steady_clock;
  const FIX::DataDictionary dictionary{std::string(argv[1])};
  const std::string frame = argv[2];
  FIX::Message message;
  long count = 0;
  const auto start = Clock::now();
  while (Clock::now() - start < std::chrono::milliseconds(std::stoi(argv[3]))) {
    // `true` checks BodyLength and CheckSum.
    for (int batch = 0; batch < 1000; batch++, count++) message.setString(frame, true, &dictionary, &dictionary);
  }
  std::cout << "{\"perSecond\":" << count / std::chrono::duration<double>(Clock::now() - start).count();
  std::cout << ",\"header\":";
  print(message.getHeader(), dictionary);
  std::cout << ",\"body\":";
  print(message, dictionary);
  std::cout << "}\n";
}
