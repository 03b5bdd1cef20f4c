# The peer for kriging: gstat, from every borehole, onto the centres of a grid's cells.
# Arguments: boreholes.csv, west, east, south, north, cells across, sill, length, output.csv.
suppressMessages(library(gstat))
arguments <- commandArgs(trailingOnly = TRUE)
boreholes <- read.csv(arguments[1])
numbers <- as.numeric(arguments[2:8])
centres <- function(low, high) low + (seq_len(numbers[5]) - 0.5) * (high - low) / numbers[5]
grid <- expand.grid(x = centres(numbers[1], numbers[2]), y = centres(numbers[3], numbers[4]))
model <- vgm(numbers[6], "Exp", numbers[7])
time <- system.time(
  kriged <- krige(log10T ~ 1, ~ x + y, boreholes, grid, model = model, debug.level = 0)
)
write.table(kriged[c("var1.pred", "var1.var")], arguments[9], sep = ",", row.names = FALSE, col.names = FALSE)
cat(time[["elapsed"]])
