# Rakes a sample's table of hair and eye colour to a population's margins.
library(cbalance)

counts <- margin.table(HairEyeColor, c("Hair", "Eye"))
hair <- c(Black = 200, Brown = 450, Red = 50, Blond = 300)
eye <- c(Blue = 400, Brown = 350, Green = 100, Hazel = 150)

fit <- cb_scale(counts, rows = hair, cols = eye)
print(fit)
raked <- fitted(fit)
print(round(addmargins(raked), 1))
