// Read words, given in UTF-8 and NFKC, with an exported model and libtorch alone: predict yomiseq.pt WORD...
#include <torch/script.h>

#include <codecvt>
#include <cstdio>
#include <locale>

int main(int argc, char** argv) try {
  if (argc < 3) {
    std::fprintf(stderr, "usage: %s MODEL WORD...\n", argv[0]);
    return 2;
  }
  std::wstring_convert<std::codecvt_utf8<char32_t>, char32_t> utf8;
  std::vector<torch::Tensor> rows;
  for (int n = 2; n < argc; ++n) {
    const std::u32string word = utf8.from_bytes(argv[n]);
    rows.push_back(torch::tensor(std::vector<int64_t>(word.begin(), word.end())));
  }

  c10::InferenceMode no_gradients;
  const auto result = torch::jit::load(argv[1]).forward({torch::pad_sequence(rows, true), 1}).toTuple();
  const torch::Tensor kana = result->elements()[0].toTensor(), probability = result->elements()[1].toTensor();

  const auto codes = kana.accessor<int64_t, 3>();  // [words, nbest, length], padded with 0
  for (int64_t row = 0; row < codes.size(0); ++row) {
    std::u32string reading;
    for (int64_t n = 0; n < codes.size(2) && codes[row][0][n]; ++n) reading += char32_t(codes[row][0][n]);
    std::printf("%s\t%s\t%.4f\n", argv[row + 2], utf8.to_bytes(reading).c_str(), probability[row][0].item<float>());
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 1;
}
