/* Arduino's binary constants B0 to B11111111, with and without leading zeros. */
#ifndef Binary_h
#define Binary_h

#define VK_BITS_0(digits) B##digits = 0b##digits,
#define VK_BITS_1(digits) VK_BITS_0(digits) VK_BITS_0(digits##0) VK_BITS_0(digits##1)
#define VK_BITS_2(digits) VK_BITS_0(digits) VK_BITS_1(digits##0) VK_BITS_1(digits##1)
#define VK_BITS_3(digits) VK_BITS_0(digits) VK_BITS_2(digits##0) VK_BITS_2(digits##1)
#define VK_BITS_4(digits) VK_BITS_0(digits) VK_BITS_3(digits##0) VK_BITS_3(digits##1)
#define VK_BITS_5(digits) VK_BITS_0(digits) VK_BITS_4(digits##0) VK_BITS_4(digits##1)
#define VK_BITS_6(digits) VK_BITS_0(digits) VK_BITS_5(digits##0) VK_BITS_5(digits##1)
#define VK_BITS_7(digits) VK_BITS_0(digits) VK_BITS_6(digits##0) VK_BITS_6(digits##1)

enum { VK_BITS_7(0) VK_BITS_7(1) };

#endif
