// Prints what QuickFIX, with the dictionary named, makes of each frame on standard input. A line is one frame, in hex.
#include <quickfix/DataDictionary.h>
#include <quickfix/Message.h>

#include <iostream>

int main(int, char** arguments) {
  const FIX::DataDictionary dictionary(arguments[1]);
  for (std::string hex; std::getline(std::cin, hex);) {
    std::string frame;
    for (size_t at = 0; at < hex.size(); at += 2) frame += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
    try {
      FIX::DataDictionary::validate(FIX::Message(frame, dictionary, dictionary, true), &dictionary, &dictionary);
      std::cout << "valid\n";
    } catch (const FIX::Exception& error) {
      std::cout << error.what() << "\n";
    }
  }
}
