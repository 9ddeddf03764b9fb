/* libsimavr's own loaders print, skip bad records and trust the file, so these are ours. */
#include "sim/firmware/avr/image.h"

#include "sim/base/array.h"

#include <errno.h>
#include <gelf.h>

/* Where the AVR tools put each kind of memory. */
enum { RAM_ORIGIN = 0x800000, EEPROM_ORIGIN = 0x810000, EEPROM_END = 0x820000 };
enum { HEX_DATA, HEX_END, HEX_SEGMENT, HEX_LINEAR = 4 };

static bool store(vk_avr_image *image, uint64_t address, const void *bytes, uint64_t count) {
    bool eeprom = address >= EEPROM_ORIGIN && address < EEPROM_END;
    size_t *size = eeprom ? &image->eeprom_size : &image->flash_size;
    if (!count || (address >= RAM_ORIGIN && !eeprom))
        return true;
    address -= eeprom ? EEPROM_ORIGIN : 0;
    if (address + count > (eeprom ? sizeof image->eeprom : sizeof image->flash))
        return false;
    memcpy((eeprom ? image->eeprom : image->flash) + address, bytes, count);
    *size = VK_MAX(*size, address + count);
    return true;
}

/* avr-libc's start-up code carries a note whose strings begin with the device's name. */
static void find_device(vk_avr_image *image, Elf *elf) {
    const size_t name_at = 49;
    GElf_Shdr header;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        Elf_Data *note = gelf_getshdr(section, &header) && header.sh_type == SHT_NOTE
                             ? elf_rawdata(section, NULL)
                             : NULL;
        const char *bytes = note ? note->d_buf : NULL;
        if (bytes && note->d_size > name_at && memcmp(bytes + 12, "AVR", 4) == 0)
            image->mcu =
                vk_format_short("%.*s", (int)VK_MIN(note->d_size - name_at, 32), bytes + name_at);
    }
    vk_make_printable(image->mcu.text);
}

static bool read_segments(vk_avr_image *image, Elf *elf, vk_error *error) {
    GElf_Ehdr header;
    GElf_Phdr segment;
    size_t size = 0;
    const char *file = elf_rawfile(elf, &size);
    if (!file || !gelf_getehdr(elf, &header))
        return VK_FAIL(error, "is a damaged ELF file");
    if (header.e_machine != EM_AVR)
        return VK_FAIL(error, "was built for another processor; build it with avr-gcc");
    if (header.e_type != ET_EXEC)
        return VK_FAIL(error, "is an object file; give the linked program");
    for (int i = 0; i < header.e_phnum; i++) {
        if (!gelf_getphdr(elf, i, &segment) || segment.p_offset > size ||
            segment.p_filesz > size - segment.p_offset)
            return VK_FAIL(error, "is cut short or damaged, in segment %d", i);
        if (segment.p_type == PT_LOAD &&
            !store(image, segment.p_paddr, file + segment.p_offset, segment.p_filesz))
            return VK_FAIL(error, "segment %d lies outside any AVR's memory", i);
    }
    find_device(image, elf);
    return true;
}

static bool read_elf(vk_avr_image *image, FILE *stream, vk_error *error) {
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(fileno(stream), ELF_C_READ, NULL);
    bool ok = read_segments(image, elf, error);
    elf_end(elf);
    return ok;
}

static bool read_hex(vk_avr_image *image, FILE *stream, vk_error *error) {
    char line[600];
    uint64_t base = 0;
    for (unsigned number = 1; fgets(line, sizeof line, stream); number++) {
        const char *text = vk_trim(line + (vk_starts_with(line, "\xEF\xBB\xBF") ? 3 : 0));
        uint8_t record[260] = {0};
        size_t count = 0;
        unsigned sum = 0;
        if (!*text)
            continue;
        if (*text != ':' && number == 1)
            return VK_FAIL(error, "is neither an ELF nor an Intel HEX file; a sketch's source goes "
                                  "to 'vksim sketch'");
        if (*text != ':' || !vk_parse_hex(text + 1, record, sizeof record, &count) ||
            count != record[0] + 5U)
            return VK_FAIL(error, "line %u is not a whole HEX record", number);
        while (count)
            sum += record[--count];
        if (sum % 256)
            return VK_FAIL(error, "line %u has a wrong checksum", number);
        if (record[3] == HEX_END)
            return true;
        if (record[3] == HEX_SEGMENT || record[3] == HEX_LINEAR)
            base = (record[4] * UINT64_C(256) + record[5]) << (record[3] == HEX_SEGMENT ? 4 : 16);
        if (record[3] == HEX_DATA &&
            !store(image, base + record[1] * 256U + record[2], record + 4, record[0]))
            return VK_FAIL(error, "line %u lies outside any AVR's memory", number);
    }
    return VK_FAIL(error, "%s",
                   ferror(stream)  ? strerror(errno)
                   : ftell(stream) ? "is cut short: it has no end record"
                                   : "is empty");
}

bool vk_avr_image_read(vk_avr_image *image, const char *path, vk_error *error) {
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return VK_FAIL(error, "%s: %s", path, strerror(errno));
    memset(image->flash, 0xFF, sizeof image->flash);
    memset(image->eeprom, 0xFF, sizeof image->eeprom);
    bool elf = ungetc(fgetc(stream), stream) == ELFMAG0;
    bool ok = (elf ? read_elf : read_hex)(image, stream, error) &&
              (image->flash_size || VK_FAIL(error, "holds no code"));
    fclose(stream);
    return ok || VK_FAIL_IN(error, "%s", path);
}
