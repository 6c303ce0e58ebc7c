package textenc

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"

	"thetanet/internal/base/format"
)

// upperHalves gives the characters of the bytes from 0x80, in the code pages that x/text lacks.
var upperHalves = map[string]string{
	// Greek
	"737": "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρσς" +
		"τυφχψ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒" +
		"╓╫╪┘┌█▄▌▐▀ωάέήϊίόύϋώΆΈΉΊΌΎΏ±≥≤ΪΫ÷≈°∙·√ⁿ²■\u00a0",
	// Baltic
	"775": "ĆüéāäģåćłēŖŗīŹÄÅÉæÆōöĢ¢ŚśÖÜø£Ø×¤ĀĪóŻżź”¦©®¬" +
		"½¼Ł«»░▒▓│┤ĄČĘĖ╣║╗╝ĮŠ┐└┴┬├─┼ŲŪ╚╔╩╦╠═╬Žąčęėįš" +
		"ųūž┘┌█▄▌▐▀ÓßŌŃõÕµńĶķĻļņĒŅ’\u00ad±“¾¶§÷„°∙·¹³²■\u00a0",
	// Turkish
	"857": "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬" +
		"½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\ufffd" +
		"ÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ\ufffd×ÚÛÙìÿ¯´\u00ad±\ufffd¾¶§÷¸°¨·¹³²■\u00a0",
	// Icelandic
	"861": "ÇüéâäàåçêëèÐðÞÄÅÉæÆôöþûÝýÖÜø£Ø₧ƒáíóúÁÍÓÚ¿⌐¬" +
		"½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒" +
		"╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
	// Greek
	"869": "\ufffd\ufffd\ufffd\ufffd\ufffd\ufffdΆ\ufffd·¬¦‘’Έ―ΉΊΪΌ\ufffd\ufffdΎΫ©Ώ²³ά£έήίϊΐόύΑΒΓΔΕΖΗ" +
		"½ΘΙ«»░▒▓│┤ΚΛΜΝ╣║╗╝ΞΟ┐└┴┬├─┼ΠΡ╚╔╩╦╠═╬ΣΤΥΦΧΨΩ" +
		"αβγ┘┌█▄δε▀ζηθικλμνξοπρσςτ΄\u00ad±υφχ§ψ΅°¨ωϋΰώ■\u00a0",
	// Central European, on the Mac
	"10029": "ÄĀāÉĄÖÜáąČäčĆćéŹźĎíďĒēĖóėôöõúĚěü†°Ę£§•¶ß®©™" +
		"ę¨≠ģĮįĪ≤≥īĶ∂∑łĻļĽľĹĺŅņŃ¬√ńŇ∆«»…\u00a0ňŐÕőŌ–—“”‘’" +
		"÷◊ōŔŕŘ‹›řŖŗŠ‚„šŚśÁŤťÍŽžŪÓÔūŮÚůŰűŲųÝýķŻŁżĢˇ",
}

// extraCodePage returns nil unless the name is one such as cp857 or ibm857.
func extraCodePage(name string) encoding.Encoding {
	number := strings.TrimPrefix(strings.TrimPrefix(format.PlainName(name), "cp"), "ibm")
	if upper, found := upperHalves[number]; found {
		return &singleBytePage{upper: []rune(upper)}
	}
	return nil
}

// singleBytePage is ASCII with an upper half. It only decodes.
type singleBytePage struct {
	encoding.Encoding
	upper []rune
}

// NewDecoder goes through Latin-1, in which each byte is the character of the same number.
func (p *singleBytePage) NewDecoder() *encoding.Decoder {
	fromLatin1 := runes.Map(func(r rune) rune {
		if r < utf8.RuneSelf {
			return r
		}
		return p.upper[r-utf8.RuneSelf]
	})
	return &encoding.Decoder{Transformer: transform.Chain(charmap.ISO8859_1.NewDecoder(), fromLatin1)}
}

// namedCodePages are those of Windows's numbers that are registered under another name.
var namedCodePages = map[string]string{
	"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "54936": "gb18030", "65001": "utf-8",
	"858": "ibm00858", "10000": "macintosh", "10007": "x-mac-cyrillic", "20866": "koi8-r", "21866": "koi8-u",
	"28591": "iso-8859-1", "28592": "iso-8859-2", "28595": "iso-8859-5", "28597": "iso-8859-7",
	"28599": "iso-8859-9", "28605": "iso-8859-15",
}

// CodePage reads Esri's names, such as "UTF-8", "ANSI 1251" and "88591". It returns nil for an unknown one.
func CodePage(name string) encoding.Encoding {
	number := strings.TrimLeft(format.PlainName(name), "abcdefghijklmnopqrstuvwxyz")
	if part, found := strings.CutPrefix(number, "8859"); found {
		return encodingNamed("iso-8859-" + part)
	}
	for _, spelling := range []string{name, namedCodePages[number], "windows-" + number, "ibm" + number} {
		if found := encodingNamed(spelling); found != nil {
			return found
		}
	}
	return nil
}
