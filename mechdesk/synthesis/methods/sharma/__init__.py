"""Path synthesis by Fourier descriptors, after Sharma, Purwar and Ge (2017)."""
