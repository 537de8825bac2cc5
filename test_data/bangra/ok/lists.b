((oak elm; ash;) () [///] (/// gone) \ one)
